import { invitationList } from "../_shared/api/teams/members.ts";
import { memberEndpoint } from "../_shared/installs/staff/member-endpoint.ts";
import { rpcAs } from "../_shared/platform/database/rpc.ts";

export default memberEndpoint({
  api: invitationList,
  handle: ({ caller }) => rpcAs(caller, "list_own_invitations", {}, invitationList.answer),
});
