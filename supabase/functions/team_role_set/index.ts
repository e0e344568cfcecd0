import { teamRoleSet } from "../_shared/api/teams/members.ts";
import { memberEndpoint } from "../_shared/installs/staff/member-endpoint.ts";
import { rpcAs } from "../_shared/platform/database/rpc.ts";
import { teamKey } from "../_shared/teams/team-key.ts";

export default memberEndpoint({
  api: teamRoleSet,
  handle({ caller, body }) {
    const args = { p_team: teamKey(body), p_email: body.email, p_role: body.role };
    return rpcAs(caller, "set_member_role", args, teamRoleSet.answer);
  },
});
