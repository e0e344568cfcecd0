import { apiKeyCreate, storeKey } from "../_shared/api/api-keys.ts";
import { mintKey } from "../_shared/api-keys/mint-key.ts";
import { userCaller } from "../_shared/auth/user.ts";
import { rpcAs } from "../_shared/database/rpc.ts";
import { spellingsOf } from "../_shared/domains/spellings.ts";
import { endpoint } from "../_shared/http/endpoint.ts";

export default endpoint({
  api: apiKeyCreate,
  caller: userCaller,
  async handle({ caller, body }) {
    const { text, row } = mintKey(body.name, body.access);
    const key = await rpcAs(caller, "create_api_key", { p_spellings: spellingsOf(body.domain), p_key: row }, storeKey);
    return { key, api_key: text };
  },
});
