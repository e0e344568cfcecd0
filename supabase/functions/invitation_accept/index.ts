import { userCaller } from "../_shared/accounts/user-caller.ts";
import { invitationAccept } from "../_shared/api/teams/members.ts";
import { sha256Hex } from "../_shared/platform/crypto/digest.ts";
import { rpcAs } from "../_shared/platform/database/rpc.ts";
import { endpoint } from "../_shared/platform/http/endpoint.ts";

export default endpoint({
  api: invitationAccept,
  caller: userCaller,
  handle: ({ caller, body }) =>
    rpcAs(caller, "open_invitation", { p_token_hash: sha256Hex(body.token), p_accept: true }, invitationAccept.answer),
});
