import { userCaller } from "../_shared/accounts/user-caller.ts";
import { removeStoreUser } from "../_shared/api/teams/members.ts";
import { rpcAs } from "../_shared/platform/database/rpc.ts";
import { endpoint } from "../_shared/platform/http/endpoint.ts";
import { teamKey } from "../_shared/teams/team-key.ts";

export default endpoint({
  api: removeStoreUser,
  caller: userCaller,
  handle: ({ caller, body }) =>
    rpcAs(caller, "remove_member", { p_team: teamKey(body), p_email: body.email }, removeStoreUser.answer),
});
