import { userCaller } from "../_shared/accounts/user-caller.ts";
import { apiKeyRename } from "../_shared/api/api-keys.ts";
import { rpcAs } from "../_shared/platform/database/rpc.ts";
import { endpoint } from "../_shared/platform/http/endpoint.ts";
import { spellingsOf } from "../_shared/stores/spellings.ts";

export default endpoint({
  api: apiKeyRename,
  caller: userCaller,
  handle({ caller, body }) {
    const args = { p_spellings: spellingsOf(body.domain), p_id: body.id, p_name: body.name };
    return rpcAs(caller, "rename_api_key", args, apiKeyRename.answer);
  },
});
