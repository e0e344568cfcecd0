import { invitationAccept } from "../_shared/api/teams/members.ts";
import { memberEndpoint } from "../_shared/installs/staff/member-endpoint.ts";
import { sha256Hex } from "../_shared/platform/crypto/digest.ts";
import { rpcAs } from "../_shared/platform/database/rpc.ts";

export default memberEndpoint({
  api: invitationAccept,
  handle({ caller, body: { token, id } }) {
    const args = { p_token_hash: token ? sha256Hex(token) : undefined, p_id: id ?? undefined, p_accept: true };
    return rpcAs(caller, "open_invitation", args, invitationAccept.answer);
  },
});
