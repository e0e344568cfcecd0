import { userCaller } from "../_shared/accounts/user-caller.ts";
import { accountDelete } from "../_shared/api/accounts.ts";
import { endpoint } from "../_shared/platform/http/endpoint.ts";
import { changeAccess } from "../_shared/teams/change-access.ts";

export default endpoint({
  api: accountDelete,
  caller: userCaller,
  handle: ({ caller, body }) => changeAccess(caller, accountDelete, body),
});
