import { creditsGet } from "../_shared/api/credits.ts";
import { storeKeyCaller } from "../_shared/auth/store-key.ts";
import { userCaller } from "../_shared/auth/user.ts";
import { rpcAs } from "../_shared/database/rpc.ts";
import { spellingsOf } from "../_shared/domains/spellings.ts";
import { endpoint } from "../_shared/http/endpoint.ts";

export default endpoint({
  api: creditsGet,
  caller: (incoming) => (incoming.headers.get("x-api-key") ? storeKeyCaller(incoming) : userCaller(incoming)),
  handle({ caller, body }) {
    const args = { p_spellings: spellingsOf(body.domain), p_limit: body.limit, p_before: body.before ?? undefined };
    return rpcAs(caller, "get_credits", args, creditsGet.answer);
  },
});
