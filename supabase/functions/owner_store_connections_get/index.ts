import { connectionsGet } from "../_shared/api/stores.ts";
import { userCaller } from "../_shared/auth/user.ts";
import { rpcAs } from "../_shared/database/rpc.ts";
import { spellingsOf } from "../_shared/domains/spellings.ts";
import { endpoint } from "../_shared/http/endpoint.ts";

export default endpoint({
  api: connectionsGet,
  caller: userCaller,
  handle: ({ caller, body }) =>
    rpcAs(caller, "list_connections", { p_domains: body.domains?.map(spellingsOf) }, connectionsGet.answer),
});
