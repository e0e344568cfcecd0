import { apiKeyRevoke } from "../_shared/api/api-keys.ts";
import { memberEndpoint } from "../_shared/installs/staff/member-endpoint.ts";
import { rpcAs } from "../_shared/platform/database/rpc.ts";
import { spellingsOf } from "../_shared/stores/spellings.ts";

export default memberEndpoint({
  api: apiKeyRevoke,
  handle: ({ caller, body }) =>
    rpcAs(caller, "revoke_api_key", { p_spellings: spellingsOf(body.domain), p_id: body.id }, apiKeyRevoke.answer),
});
