import { credentialsUpsert } from "../_shared/api/install.ts";
import { userCaller } from "../_shared/auth/user.ts";
import { endpoint } from "../_shared/http/endpoint.ts";
import { pasteToken } from "../_shared/stores/paste-token.ts";

export default endpoint({
  api: credentialsUpsert,
  caller: userCaller,
  handle: async ({ caller, body }) => credentialsUpsert.answer.parse(await pasteToken(caller, body)),
});
