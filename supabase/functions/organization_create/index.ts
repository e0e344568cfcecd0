import { userCaller } from "../_shared/accounts/user-caller.ts";
import { organizationCreate } from "../_shared/api/teams/organizations.ts";
import { rpcAs } from "../_shared/platform/database/rpc.ts";
import { endpoint } from "../_shared/platform/http/endpoint.ts";

export default endpoint({
  api: organizationCreate,
  caller: userCaller,
  handle: ({ caller, body }) =>
    rpcAs(caller, "create_organization", { p_name: body.name, p_slug: body.slug }, organizationCreate.answer),
});
