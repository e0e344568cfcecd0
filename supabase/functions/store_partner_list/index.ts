import { storePartnerList } from "../_shared/api/partners.ts";
import { userCaller } from "../_shared/auth/user.ts";
import { rpcAs } from "../_shared/database/rpc.ts";
import { spellingsOf } from "../_shared/domains/spellings.ts";
import { endpoint } from "../_shared/http/endpoint.ts";

export default endpoint({
  api: storePartnerList,
  caller: userCaller,
  handle: ({ caller, body }) =>
    rpcAs(caller, "list_store_partners", { p_spellings: spellingsOf(body.domain) }, storePartnerList.answer),
});
