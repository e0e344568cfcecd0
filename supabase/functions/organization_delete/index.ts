import { userCaller } from "../_shared/accounts/user-caller.ts";
import { organizationDelete } from "../_shared/api/teams/organizations.ts";
import { rpcAs } from "../_shared/platform/database/rpc.ts";
import { endpoint } from "../_shared/platform/http/endpoint.ts";
import { teamKey } from "../_shared/teams/team-key.ts";

export default endpoint({
  api: organizationDelete,
  caller: userCaller,
  handle: ({ caller, body }) =>
    rpcAs(caller, "delete_organization", { p_team: teamKey(body) }, organizationDelete.answer),
});
