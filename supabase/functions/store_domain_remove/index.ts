import { storeDomainRemove } from "../_shared/api/stores.ts";
import { memberEndpoint } from "../_shared/installs/staff/member-endpoint.ts";
import { rpcAs } from "../_shared/platform/database/rpc.ts";
import { spellingsOf } from "../_shared/stores/spellings.ts";

export default memberEndpoint({
  api: storeDomainRemove,
  handle: ({ caller, body }) =>
    rpcAs(
      caller,
      "remove_store_domain",
      { p_spellings: spellingsOf(body.domain), p_alias: body.alias },
      storeDomainRemove.answer,
    ),
});
