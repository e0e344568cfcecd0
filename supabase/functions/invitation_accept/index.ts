import { invitationAccept } from "../_shared/api/teams/members.ts";
import { memberEndpoint } from "../_shared/installs/staff/member-endpoint.ts";
import { rpcAs } from "../_shared/platform/database/rpc.ts";
import { invitationKey } from "../_shared/teams/invitation-key.ts";

export default memberEndpoint({
  api: invitationAccept,
  handle({ caller, body }) {
    const args = { ...invitationKey(body), p_accept: true, p_shown: body.shown ?? {} };
    return rpcAs(caller, "open_invitation", args, invitationAccept.answer);
  },
});
