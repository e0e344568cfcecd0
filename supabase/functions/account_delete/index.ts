import { userCaller } from "../_shared/accounts/user-caller.ts";
import { accountDelete } from "../_shared/api/accounts.ts";
import { rpcAs } from "../_shared/platform/database/rpc.ts";
import { endpoint } from "../_shared/platform/http/endpoint.ts";

export default endpoint({
  api: accountDelete,
  caller: userCaller,
  handle: ({ caller }) => rpcAs(caller, "delete_account", {}, accountDelete.answer),
});
