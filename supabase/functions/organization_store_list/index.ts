import { userCaller } from "../_shared/accounts/user-caller.ts";
import { organizationStoreList } from "../_shared/api/teams/organizations.ts";
import { rpcAs } from "../_shared/platform/database/rpc.ts";
import { endpoint } from "../_shared/platform/http/endpoint.ts";
import { teamKey } from "../_shared/teams/team-key.ts";

export default endpoint({
  api: organizationStoreList,
  caller: userCaller,
  handle({ caller, body }) {
    const args = { p_team: teamKey(body), p_offset: body.offset, p_limit: body.limit };
    return rpcAs(caller, "list_organization_stores", args, organizationStoreList.answer);
  },
});
