import { storeRename } from "../_shared/api/stores.ts";
import { memberEndpoint } from "../_shared/installs/staff/member-endpoint.ts";
import { rpcAs } from "../_shared/platform/database/rpc.ts";
import { spellingsOf } from "../_shared/stores/spellings.ts";

export default memberEndpoint({
  api: storeRename,
  handle: ({ caller, body }) =>
    rpcAs(caller, "rename_store", { p_spellings: spellingsOf(body.domain), p_name: body.name }, storeRename.answer),
});
