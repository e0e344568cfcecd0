import { organizationList } from "../_shared/api/organizations.ts";
import { userCaller } from "../_shared/auth/user.ts";
import { rpcAs } from "../_shared/database/rpc.ts";
import { endpoint } from "../_shared/http/endpoint.ts";

export default endpoint({
  api: organizationList,
  caller: userCaller,
  handle: ({ caller, body }) =>
    rpcAs(caller, "list_organizations", { p_offset: body.offset, p_limit: body.limit }, organizationList.answer),
});
