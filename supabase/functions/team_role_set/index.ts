import { teamRoleSet } from "../_shared/api/teams/members.ts";
import { memberEndpoint } from "../_shared/installs/staff/member-endpoint.ts";
import { changeAccess } from "../_shared/teams/change-access.ts";

export default memberEndpoint({
  api: teamRoleSet,
  handle: ({ caller, body }) => changeAccess(caller, teamRoleSet, body),
});
