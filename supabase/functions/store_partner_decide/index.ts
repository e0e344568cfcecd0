import { userCaller } from "../_shared/accounts/user-caller.ts";
import { storePartnerDecide } from "../_shared/api/partners.ts";
import { decideOnPartner } from "../_shared/partners/decide.ts";
import { connectPartner } from "../_shared/partners/handshake.ts";
import { endpoint } from "../_shared/platform/http/endpoint.ts";

export default endpoint({
  api: storePartnerDecide,
  caller: userCaller,
  handle: ({ caller, body }) => (body.decision === "connect" ? connectPartner : decideOnPartner)(caller, body),
});
