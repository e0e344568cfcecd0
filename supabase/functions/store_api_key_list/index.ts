import { userCaller } from "../_shared/accounts/user-caller.ts";
import { apiKeyList } from "../_shared/api/api-keys.ts";
import { rpcAs } from "../_shared/platform/database/rpc.ts";
import { endpoint } from "../_shared/platform/http/endpoint.ts";
import { spellingsOf } from "../_shared/stores/spellings.ts";

export default endpoint({
  api: apiKeyList,
  caller: userCaller,
  handle: ({ caller, body }) =>
    rpcAs(caller, "list_api_keys", { p_spellings: spellingsOf(body.domain) }, apiKeyList.answer),
});
