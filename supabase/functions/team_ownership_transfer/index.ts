import { teamOwnershipTransfer } from "../_shared/api/teams/members.ts";
import { memberEndpoint } from "../_shared/installs/staff/member-endpoint.ts";
import { rpcAs } from "../_shared/platform/database/rpc.ts";
import { teamKey } from "../_shared/teams/team-key.ts";

export default memberEndpoint({
  api: teamOwnershipTransfer,
  handle: ({ caller, body }) =>
    rpcAs(caller, "transfer_ownership", { p_team: teamKey(body), p_email: body.email }, teamOwnershipTransfer.answer),
});
