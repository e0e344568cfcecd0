import { userCaller } from "../_shared/accounts/user-caller.ts";
import { organizationRename } from "../_shared/api/teams/organizations.ts";
import { rpcAs } from "../_shared/platform/database/rpc.ts";
import { endpoint } from "../_shared/platform/http/endpoint.ts";
import { teamKey } from "../_shared/teams/team-key.ts";

export default endpoint({
  api: organizationRename,
  caller: userCaller,
  handle: ({ caller, body }) =>
    rpcAs(caller, "rename_organization", { p_team: teamKey(body), p_name: body.name }, organizationRename.answer),
});
