import { userCaller } from "../_shared/accounts/user-caller.ts";
import { storeDomainRemove } from "../_shared/api/stores.ts";
import { rpcAs } from "../_shared/platform/database/rpc.ts";
import { endpoint } from "../_shared/platform/http/endpoint.ts";
import { spellingsOf } from "../_shared/stores/spellings.ts";

export default endpoint({
  api: storeDomainRemove,
  caller: userCaller,
  handle: ({ caller, body }) =>
    rpcAs(
      caller,
      "remove_store_domain",
      { p_spellings: spellingsOf(body.domain), p_alias: body.alias },
      storeDomainRemove.answer,
    ),
});
