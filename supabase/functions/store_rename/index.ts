import { storeRename } from "../_shared/api/stores.ts";
import { userCaller } from "../_shared/auth/user.ts";
import { rpcAs } from "../_shared/database/rpc.ts";
import { spellingsOf } from "../_shared/domains/spellings.ts";
import { endpoint } from "../_shared/http/endpoint.ts";

export default endpoint({
  api: storeRename,
  caller: userCaller,
  handle: ({ caller, body }) =>
    rpcAs(caller, "rename_store", { p_spellings: spellingsOf(body.domain), p_name: body.name }, storeRename.answer),
});
