import { userCaller } from "../_shared/accounts/user-caller.ts";
import { inviteOrganizationUser } from "../_shared/api/teams/members.ts";
import { endpoint } from "../_shared/platform/http/endpoint.ts";
import { invite } from "../_shared/teams/invite.ts";

export default endpoint({
  api: inviteOrganizationUser,
  caller: userCaller,
  handle: ({ caller, body }) => invite(caller, body),
});
