import { userCaller } from "../_shared/accounts/user-caller.ts";
import { storePartnerList } from "../_shared/api/partners.ts";
import { rpcAs } from "../_shared/platform/database/rpc.ts";
import { endpoint } from "../_shared/platform/http/endpoint.ts";
import { spellingsOf } from "../_shared/stores/spellings.ts";

export default endpoint({
  api: storePartnerList,
  caller: userCaller,
  handle: ({ caller, body }) =>
    rpcAs(caller, "list_store_partners", { p_spellings: spellingsOf(body.domain) }, storePartnerList.answer),
});
