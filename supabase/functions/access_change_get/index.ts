import { accessChangeGet } from "../_shared/api/teams/access-changes.ts";
import { memberEndpoint } from "../_shared/installs/staff/member-endpoint.ts";
import { rpcAs } from "../_shared/platform/database/rpc.ts";
import { changeArguments } from "../_shared/teams/change-access.ts";

export default memberEndpoint({
  api: accessChangeGet,
  handle: ({ caller, body }) =>
    rpcAs(caller, "preview_access_change", changeArguments(body.operation, body), accessChangeGet.answer),
});
