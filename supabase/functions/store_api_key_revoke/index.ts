import { apiKeyRevoke } from "../_shared/api/api-keys.ts";
import { userCaller } from "../_shared/auth/user.ts";
import { rpcAs } from "../_shared/database/rpc.ts";
import { spellingsOf } from "../_shared/domains/spellings.ts";
import { endpoint } from "../_shared/http/endpoint.ts";

export default endpoint({
  api: apiKeyRevoke,
  caller: userCaller,
  handle: ({ caller, body }) =>
    rpcAs(caller, "revoke_api_key", { p_spellings: spellingsOf(body.domain), p_id: body.id }, apiKeyRevoke.answer),
});
