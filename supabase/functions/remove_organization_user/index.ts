import { userCaller } from "../_shared/accounts/user-caller.ts";
import { removeOrganizationUser } from "../_shared/api/teams/members.ts";
import { endpoint } from "../_shared/platform/http/endpoint.ts";
import { changeAccess } from "../_shared/teams/change-access.ts";

export default endpoint({
  api: removeOrganizationUser,
  caller: userCaller,
  handle: ({ caller, body }) => changeAccess(caller, removeOrganizationUser, body),
});
