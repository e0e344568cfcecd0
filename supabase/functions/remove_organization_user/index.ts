import { userCaller } from "../_shared/accounts/user-caller.ts";
import { removeOrganizationUser } from "../_shared/api/teams/members.ts";
import { rpcAs } from "../_shared/platform/database/rpc.ts";
import { endpoint } from "../_shared/platform/http/endpoint.ts";
import { teamKey } from "../_shared/teams/team-key.ts";

export default endpoint({
  api: removeOrganizationUser,
  caller: userCaller,
  handle: ({ caller, body }) =>
    rpcAs(caller, "remove_member", { p_team: teamKey(body), p_email: body.email }, removeOrganizationUser.answer),
});
