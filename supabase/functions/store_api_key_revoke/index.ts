import { userCaller } from "../_shared/accounts/user-caller.ts";
import { apiKeyRevoke } from "../_shared/api/api-keys.ts";
import { rpcAs } from "../_shared/platform/database/rpc.ts";
import { endpoint } from "../_shared/platform/http/endpoint.ts";
import { spellingsOf } from "../_shared/stores/spellings.ts";

export default endpoint({
  api: apiKeyRevoke,
  caller: userCaller,
  handle: ({ caller, body }) =>
    rpcAs(caller, "revoke_api_key", { p_spellings: spellingsOf(body.domain), p_id: body.id }, apiKeyRevoke.answer),
});
