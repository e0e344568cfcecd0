import { apiKeyRename } from "../_shared/api/api-keys.ts";
import { memberEndpoint } from "../_shared/installs/staff/member-endpoint.ts";
import { rpcAs } from "../_shared/platform/database/rpc.ts";
import { spellingsOf } from "../_shared/stores/spellings.ts";

export default memberEndpoint({
  api: apiKeyRename,
  handle({ caller, body }) {
    const args = { p_spellings: spellingsOf(body.domain), p_id: body.id, p_name: body.name };
    return rpcAs(caller, "rename_api_key", args, apiKeyRename.answer);
  },
});
