import { userCaller } from "../_shared/accounts/user-caller.ts";
import { organizationStoreAdd } from "../_shared/api/teams/organizations.ts";
import { rpcAs } from "../_shared/platform/database/rpc.ts";
import { endpoint } from "../_shared/platform/http/endpoint.ts";
import { spellingsOf } from "../_shared/stores/spellings.ts";

export default endpoint({
  api: organizationStoreAdd,
  caller: userCaller,
  handle({ caller, body }) {
    const args = { p_team: { slug: body.organization }, p_spellings: spellingsOf(body.domain) };
    return rpcAs(caller, "add_organization_store", args, organizationStoreAdd.answer);
  },
});
