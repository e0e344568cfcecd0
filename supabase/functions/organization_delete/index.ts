import { userCaller } from "../_shared/accounts/user-caller.ts";
import { organizationDelete } from "../_shared/api/teams/organizations.ts";
import { endpoint } from "../_shared/platform/http/endpoint.ts";
import { changeAccess } from "../_shared/teams/change-access.ts";

export default endpoint({
  api: organizationDelete,
  caller: userCaller,
  handle: ({ caller, body }) => changeAccess(caller, organizationDelete, body),
});
