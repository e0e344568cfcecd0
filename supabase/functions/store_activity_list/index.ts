import { userCaller } from "../_shared/accounts/user-caller.ts";
import { storeActivityList } from "../_shared/api/stores.ts";
import { rpcAs } from "../_shared/platform/database/rpc.ts";
import { endpoint } from "../_shared/platform/http/endpoint.ts";
import { spellingsOf } from "../_shared/stores/spellings.ts";

export default endpoint({
  api: storeActivityList,
  caller: userCaller,
  handle({ caller, body }) {
    const args = { p_spellings: spellingsOf(body.domain), p_limit: body.limit, p_before: body.before ?? undefined };
    return rpcAs(caller, "list_store_activity", args, storeActivityList.answer);
  },
});
