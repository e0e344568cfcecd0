import * as z from "zod";
import { userCaller } from "../_shared/accounts/user-caller.ts";
import { organizationStore, organizationStoreList } from "../_shared/api/teams/organizations.ts";
import { rpcAs } from "../_shared/platform/database/rpc.ts";
import { endpoint } from "../_shared/platform/http/endpoint.ts";
import { withMissingScopes } from "../_shared/shopify/scopes.ts";
import { teamKey } from "../_shared/teams/team-key.ts";

const listed = z.object({ stores: z.array(organizationStore), total: z.int() });

export default endpoint({
  api: organizationStoreList,
  caller: userCaller,
  async handle({ caller, body }) {
    const args = { p_team: teamKey(body), p_offset: body.offset, p_limit: body.limit };
    const { stores, total } = await rpcAs(caller, "list_organization_stores", args, listed);
    return { stores: stores.map(withMissingScopes), total };
  },
});
