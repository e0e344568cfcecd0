import { apiKeyList } from "../_shared/api/api-keys.ts";
import { userCaller } from "../_shared/auth/user.ts";
import { rpcAs } from "../_shared/database/rpc.ts";
import { spellingsOf } from "../_shared/domains/spellings.ts";
import { endpoint } from "../_shared/http/endpoint.ts";

export default endpoint({
  api: apiKeyList,
  caller: userCaller,
  handle: ({ caller, body }) =>
    rpcAs(caller, "list_api_keys", { p_spellings: spellingsOf(body.domain) }, apiKeyList.answer),
});
