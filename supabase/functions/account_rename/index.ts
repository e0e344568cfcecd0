import { userCaller } from "../_shared/accounts/user-caller.ts";
import { accountRename } from "../_shared/api/accounts.ts";
import { rpcAs } from "../_shared/platform/database/rpc.ts";
import { endpoint } from "../_shared/platform/http/endpoint.ts";

export default endpoint({
  api: accountRename,
  caller: userCaller,
  handle: ({ caller, body }) => rpcAs(caller, "rename_account", { p_name: body.name }, accountRename.answer),
});
