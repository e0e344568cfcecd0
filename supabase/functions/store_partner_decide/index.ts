import { storePartnerDecide } from "../_shared/api/partners.ts";
import { memberEndpoint } from "../_shared/installs/staff/member-endpoint.ts";
import { decideOnPartner } from "../_shared/partners/decide.ts";
import { connectPartner } from "../_shared/partners/handshake.ts";

export default memberEndpoint({
  api: storePartnerDecide,
  handle: ({ caller, body }) => (body.decision === "connect" ? connectPartner : decideOnPartner)(caller, body),
});
