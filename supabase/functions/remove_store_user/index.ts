import { removeStoreUser } from "../_shared/api/teams/members.ts";
import { memberEndpoint } from "../_shared/installs/staff/member-endpoint.ts";
import { rpcAs } from "../_shared/platform/database/rpc.ts";
import { teamKey } from "../_shared/teams/team-key.ts";

export default memberEndpoint({
  api: removeStoreUser,
  handle: ({ caller, body }) =>
    rpcAs(caller, "remove_member", { p_team: teamKey(body), p_email: body.email }, removeStoreUser.answer),
});
