import { teamOwnershipTransfer } from "../_shared/api/teams.ts";
import { userCaller } from "../_shared/auth/user.ts";
import { rpcAs } from "../_shared/database/rpc.ts";
import { endpoint } from "../_shared/http/endpoint.ts";
import { teamKey } from "../_shared/teams/team-key.ts";

export default endpoint({
  api: teamOwnershipTransfer,
  caller: userCaller,
  handle: ({ caller, body }) =>
    rpcAs(caller, "transfer_ownership", { p_team: teamKey(body), p_email: body.email }, teamOwnershipTransfer.answer),
});
