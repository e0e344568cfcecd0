import { inviteOrganizationUser } from "../_shared/api/teams.ts";
import { userCaller } from "../_shared/auth/user.ts";
import { endpoint } from "../_shared/http/endpoint.ts";
import { invite } from "../_shared/teams/invite.ts";

export default endpoint({
  api: inviteOrganizationUser,
  caller: userCaller,
  handle: ({ caller, body }) => invite(caller, body),
});
