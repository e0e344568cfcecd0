import { organizationStoreAdd } from "../_shared/api/organizations.ts";
import { userCaller } from "../_shared/auth/user.ts";
import { rpcAs } from "../_shared/database/rpc.ts";
import { spellingsOf } from "../_shared/domains/spellings.ts";
import { endpoint } from "../_shared/http/endpoint.ts";

export default endpoint({
  api: organizationStoreAdd,
  caller: userCaller,
  handle({ caller, body }) {
    const args = { p_team: { slug: body.organization }, p_spellings: spellingsOf(body.domain) };
    return rpcAs(caller, "add_organization_store", args, organizationStoreAdd.answer);
  },
});
