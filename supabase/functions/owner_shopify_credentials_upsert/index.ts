import { userCaller } from "../_shared/accounts/user-caller.ts";
import { credentialsUpsert } from "../_shared/api/installs/connect.ts";
import { pasteToken } from "../_shared/installs/paste-token.ts";
import { endpoint } from "../_shared/platform/http/endpoint.ts";

export default endpoint({
  api: credentialsUpsert,
  caller: userCaller,
  handle: async ({ caller, body }) => credentialsUpsert.answer.parse(await pasteToken(caller, body)),
});
