import { storeActivityList } from "../_shared/api/stores.ts";
import { userCaller } from "../_shared/auth/user.ts";
import { rpcAs } from "../_shared/database/rpc.ts";
import { spellingsOf } from "../_shared/domains/spellings.ts";
import { endpoint } from "../_shared/http/endpoint.ts";

export default endpoint({
  api: storeActivityList,
  caller: userCaller,
  handle({ caller, body }) {
    const args = { p_spellings: spellingsOf(body.domain), p_limit: body.limit, p_before: body.before ?? undefined };
    return rpcAs(caller, "list_store_activity", args, storeActivityList.answer);
  },
});
