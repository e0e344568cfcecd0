import { staffIdentify } from "../_shared/api/embedded.ts";
import { finalizeCaller } from "../_shared/auth/shared-secret.ts";
import { endpoint } from "../_shared/http/endpoint.ts";
import { rememberStaff } from "../_shared/staff/remember-staff.ts";

export default endpoint({
  api: staffIdentify,
  caller: finalizeCaller,
  async handle({ body, trace }) {
    trace.store = body.shopify_domain;
    return { connected: await rememberStaff(body.shopify_domain, body, new Date()) };
  },
});
