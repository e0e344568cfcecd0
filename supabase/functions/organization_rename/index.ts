import { organizationRename } from "../_shared/api/organizations.ts";
import { userCaller } from "../_shared/auth/user.ts";
import { rpcAs } from "../_shared/database/rpc.ts";
import { endpoint } from "../_shared/http/endpoint.ts";
import { teamKey } from "../_shared/teams/team-key.ts";

export default endpoint({
  api: organizationRename,
  caller: userCaller,
  handle: ({ caller, body }) =>
    rpcAs(caller, "rename_organization", { p_team: teamKey(body), p_name: body.name }, organizationRename.answer),
});
