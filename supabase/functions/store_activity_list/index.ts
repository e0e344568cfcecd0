import { storeActivityList } from "../_shared/api/stores.ts";
import { memberEndpoint } from "../_shared/installs/staff/member-endpoint.ts";
import { rpcAs } from "../_shared/platform/database/rpc.ts";
import { spellingsOf } from "../_shared/stores/spellings.ts";

export default memberEndpoint({
  api: storeActivityList,
  handle({ caller, body }) {
    const args = { p_spellings: spellingsOf(body.domain), p_limit: body.limit, p_before: body.before ?? undefined };
    return rpcAs(caller, "list_store_activity", args, storeActivityList.answer);
  },
});
