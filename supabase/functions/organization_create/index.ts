import { organizationCreate } from "../_shared/api/organizations.ts";
import { userCaller } from "../_shared/auth/user.ts";
import { rpcAs } from "../_shared/database/rpc.ts";
import { endpoint } from "../_shared/http/endpoint.ts";

export default endpoint({
  api: organizationCreate,
  caller: userCaller,
  handle: ({ caller, body }) =>
    rpcAs(caller, "create_organization", { p_name: body.name, p_slug: body.slug }, organizationCreate.answer),
});
