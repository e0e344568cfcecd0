import { storePartnerList } from "../_shared/api/partners.ts";
import { memberEndpoint } from "../_shared/installs/staff/member-endpoint.ts";
import { rpcAs } from "../_shared/platform/database/rpc.ts";
import { spellingsOf } from "../_shared/stores/spellings.ts";

export default memberEndpoint({
  api: storePartnerList,
  handle: ({ caller, body }) =>
    rpcAs(caller, "list_store_partners", { p_spellings: spellingsOf(body.domain) }, storePartnerList.answer),
});
