import { credentialsUpsert } from "../_shared/api/installs/connect.ts";
import { pasteToken } from "../_shared/installs/paste-token.ts";
import { memberEndpoint } from "../_shared/installs/staff/member-endpoint.ts";

export default memberEndpoint({
  api: credentialsUpsert,
  handle: async ({ caller, body }) => credentialsUpsert.answer.parse(await pasteToken(caller, body)),
});
