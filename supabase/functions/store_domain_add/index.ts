import { userCaller } from "../_shared/accounts/user-caller.ts";
import { storeDomainAdd } from "../_shared/api/stores.ts";
import { rpcAs } from "../_shared/platform/database/rpc.ts";
import { endpoint } from "../_shared/platform/http/endpoint.ts";
import { spellingsOf } from "../_shared/stores/spellings.ts";

export default endpoint({
  api: storeDomainAdd,
  caller: userCaller,
  handle: ({ caller, body }) =>
    rpcAs(
      caller,
      "add_store_domain",
      { p_spellings: spellingsOf(body.domain), p_alias: body.alias },
      storeDomainAdd.answer,
    ),
});
