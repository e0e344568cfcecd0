import { creditsGet } from "../_shared/api/credits.ts";
import { storeKeyCaller } from "../_shared/api-keys/key-caller.ts";
import { memberCaller, memberEndpoint } from "../_shared/installs/staff/member-endpoint.ts";
import { rpcAs } from "../_shared/platform/database/rpc.ts";
import { spellingsOf } from "../_shared/stores/spellings.ts";

export default memberEndpoint({
  api: creditsGet,
  caller: (incoming) => (incoming.headers.get("x-api-key") ? storeKeyCaller(incoming) : memberCaller(incoming)),
  handle({ caller, body }) {
    const args = { p_spellings: spellingsOf(body.domain), p_limit: body.limit, p_before: body.before ?? undefined };
    return rpcAs(caller, "get_credits", args, creditsGet.answer);
  },
});
