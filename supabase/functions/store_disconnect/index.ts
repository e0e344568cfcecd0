import { storeDisconnect } from "../_shared/api/stores.ts";
import { memberEndpoint } from "../_shared/installs/staff/member-endpoint.ts";
import { rpcAs } from "../_shared/platform/database/rpc.ts";
import { spellingsOf } from "../_shared/stores/spellings.ts";

export default memberEndpoint({
  api: storeDisconnect,
  handle: ({ caller, body }) =>
    rpcAs(caller, "disconnect_store", { p_spellings: spellingsOf(body.domain) }, storeDisconnect.answer),
});
