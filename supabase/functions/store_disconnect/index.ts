import { userCaller } from "../_shared/accounts/user-caller.ts";
import { storeDisconnect } from "../_shared/api/stores.ts";
import { rpcAs } from "../_shared/platform/database/rpc.ts";
import { endpoint } from "../_shared/platform/http/endpoint.ts";
import { spellingsOf } from "../_shared/stores/spellings.ts";

export default endpoint({
  api: storeDisconnect,
  caller: userCaller,
  handle: ({ caller, body }) =>
    rpcAs(caller, "disconnect_store", { p_spellings: spellingsOf(body.domain) }, storeDisconnect.answer),
});
