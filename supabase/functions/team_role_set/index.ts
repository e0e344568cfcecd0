import { teamRoleSet } from "../_shared/api/teams.ts";
import { userCaller } from "../_shared/auth/user.ts";
import { rpcAs } from "../_shared/database/rpc.ts";
import { endpoint } from "../_shared/http/endpoint.ts";
import { teamKey } from "../_shared/teams/team-key.ts";

export default endpoint({
  api: teamRoleSet,
  caller: userCaller,
  handle({ caller, body }) {
    const args = { p_team: teamKey(body), p_email: body.email, p_role: body.role };
    return rpcAs(caller, "set_member_role", args, teamRoleSet.answer);
  },
});
