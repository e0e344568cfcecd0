import { userCaller } from "../_shared/accounts/user-caller.ts";
import { emailChangeCancel } from "../_shared/api/email-change.ts";
import { rpcAs } from "../_shared/platform/database/rpc.ts";
import { endpoint } from "../_shared/platform/http/endpoint.ts";

export default endpoint({
  api: emailChangeCancel,
  caller: userCaller,
  handle: ({ caller, body }) =>
    rpcAs(caller, "cancel_email_change", { p_new_email: body.new_email }, emailChangeCancel.answer),
});
