import { userCaller } from "../_shared/accounts/user-caller.ts";
import { connectionsGet } from "../_shared/api/stores.ts";
import { rpcAs } from "../_shared/platform/database/rpc.ts";
import { endpoint } from "../_shared/platform/http/endpoint.ts";
import { spellingsOf } from "../_shared/stores/spellings.ts";

export default endpoint({
  api: connectionsGet,
  caller: userCaller,
  handle: ({ caller, body }) =>
    rpcAs(caller, "list_connections", { p_domains: body.domains?.map(spellingsOf) }, connectionsGet.answer),
});
