import { apiKeyRename } from "../_shared/api/api-keys.ts";
import { userCaller } from "../_shared/auth/user.ts";
import { rpcAs } from "../_shared/database/rpc.ts";
import { spellingsOf } from "../_shared/domains/spellings.ts";
import { endpoint } from "../_shared/http/endpoint.ts";

export default endpoint({
  api: apiKeyRename,
  caller: userCaller,
  handle({ caller, body }) {
    const args = { p_spellings: spellingsOf(body.domain), p_id: body.id, p_name: body.name };
    return rpcAs(caller, "rename_api_key", args, apiKeyRename.answer);
  },
});
