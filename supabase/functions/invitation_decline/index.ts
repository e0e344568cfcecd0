import { invitationDecline } from "../_shared/api/teams/members.ts";
import { memberEndpoint } from "../_shared/installs/staff/member-endpoint.ts";
import { rpcAs } from "../_shared/platform/database/rpc.ts";
import { invitationKey } from "../_shared/teams/invitation-key.ts";

export default memberEndpoint({
  api: invitationDecline,
  handle: ({ caller, body }) => rpcAs(caller, "decline_invitation", invitationKey(body), invitationDecline.answer),
});
