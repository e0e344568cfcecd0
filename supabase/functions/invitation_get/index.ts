import { invitationGet } from "../_shared/api/teams/members.ts";
import { memberEndpoint } from "../_shared/installs/staff/member-endpoint.ts";
import { sha256Hex } from "../_shared/platform/crypto/digest.ts";
import { rpcAs } from "../_shared/platform/database/rpc.ts";

export default memberEndpoint({
  api: invitationGet,
  handle: ({ caller, body }) =>
    rpcAs(caller, "open_invitation", { p_token_hash: sha256Hex(body.token), p_accept: false }, invitationGet.answer),
});
