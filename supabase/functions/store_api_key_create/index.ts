import { apiKeyCreate, storeKey } from "../_shared/api/api-keys.ts";
import { mintKey } from "../_shared/api-keys/mint-key.ts";
import { memberEndpoint } from "../_shared/installs/staff/member-endpoint.ts";
import { idempotencyOf } from "../_shared/platform/database/idempotency.ts";
import { rpcAs } from "../_shared/platform/database/rpc.ts";
import { spellingsOf } from "../_shared/stores/spellings.ts";

export default memberEndpoint({
  api: apiKeyCreate,
  async handle({ caller, body }) {
    const { text, row } = mintKey(body.name, body.access);
    const args = { p_spellings: spellingsOf(body.domain), p_key: row, p_idempotency: idempotencyOf("api_key", body) };
    const key = await rpcAs(caller, "create_api_key", args, storeKey);
    return { key, api_key: text };
  },
});
