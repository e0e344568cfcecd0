import { apiKeyList } from "../_shared/api/api-keys.ts";
import { memberEndpoint } from "../_shared/installs/staff/member-endpoint.ts";
import { rpcAs } from "../_shared/platform/database/rpc.ts";
import { spellingsOf } from "../_shared/stores/spellings.ts";

export default memberEndpoint({
  api: apiKeyList,
  handle: ({ caller, body }) =>
    rpcAs(caller, "list_api_keys", { p_spellings: spellingsOf(body.domain) }, apiKeyList.answer),
});
