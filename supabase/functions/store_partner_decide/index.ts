import { storePartnerDecide } from "../_shared/api/partners.ts";
import { userCaller } from "../_shared/auth/user.ts";
import { endpoint } from "../_shared/http/endpoint.ts";
import { decideOnPartner } from "../_shared/partners/decide.ts";
import { connectPartner } from "../_shared/partners/handshake.ts";

export default endpoint({
  api: storePartnerDecide,
  caller: userCaller,
  handle: ({ caller, body }) => (body.decision === "connect" ? connectPartner : decideOnPartner)(caller, body),
});
