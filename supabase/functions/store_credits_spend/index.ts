import { creditsSpend } from "../_shared/api/credits.ts";
import { storeKeyCaller } from "../_shared/api-keys/key-caller.ts";
import { rpcAs } from "../_shared/platform/database/rpc.ts";
import { endpoint } from "../_shared/platform/http/endpoint.ts";
import { spellingsOf } from "../_shared/stores/spellings.ts";

export default endpoint({
  api: creditsSpend,
  caller: storeKeyCaller,
  handle({ caller, body }) {
    const args = {
      p_spellings: spellingsOf(body.domain),
      p_amount: body.amount,
      p_idempotency_key: body.idempotency_key,
      p_description: body.description ?? undefined,
    };
    return rpcAs(caller, "spend_credits", args, creditsSpend.answer);
  },
});
