import { invitationAccept } from "../_shared/api/teams.ts";
import { userCaller } from "../_shared/auth/user.ts";
import { sha256Hex } from "../_shared/crypto/digest.ts";
import { rpcAs } from "../_shared/database/rpc.ts";
import { endpoint } from "../_shared/http/endpoint.ts";

export default endpoint({
  api: invitationAccept,
  caller: userCaller,
  handle: ({ caller, body }) =>
    rpcAs(caller, "open_invitation", { p_token_hash: sha256Hex(body.token), p_accept: true }, invitationAccept.answer),
});
