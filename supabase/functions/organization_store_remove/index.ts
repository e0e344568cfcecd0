import { userCaller } from "../_shared/accounts/user-caller.ts";
import { organizationStoreRemove } from "../_shared/api/teams/organizations.ts";
import { endpoint } from "../_shared/platform/http/endpoint.ts";
import { changeAccess } from "../_shared/teams/change-access.ts";

export default endpoint({
  api: organizationStoreRemove,
  caller: userCaller,
  handle: ({ caller, body }) => changeAccess(caller, organizationStoreRemove, body),
});
