import { userCaller } from "../_shared/accounts/user-caller.ts";
import { teamRoleSet } from "../_shared/api/teams/members.ts";
import { rpcAs } from "../_shared/platform/database/rpc.ts";
import { endpoint } from "../_shared/platform/http/endpoint.ts";
import { teamKey } from "../_shared/teams/team-key.ts";

export default endpoint({
  api: teamRoleSet,
  caller: userCaller,
  handle({ caller, body }) {
    const args = { p_team: teamKey(body), p_email: body.email, p_role: body.role };
    return rpcAs(caller, "set_member_role", args, teamRoleSet.answer);
  },
});
