import { userCaller } from "../_shared/accounts/user-caller.ts";
import { organizationList } from "../_shared/api/teams/organizations.ts";
import { rpcAs } from "../_shared/platform/database/rpc.ts";
import { endpoint } from "../_shared/platform/http/endpoint.ts";

export default endpoint({
  api: organizationList,
  caller: userCaller,
  handle: ({ caller, body }) =>
    rpcAs(caller, "list_organizations", { p_offset: body.offset, p_limit: body.limit }, organizationList.answer),
});
