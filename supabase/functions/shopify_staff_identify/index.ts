import { staffIdentify } from "../_shared/api/installs/embedded.ts";
import { rememberStaff } from "../_shared/installs/staff/remember-staff.ts";
import { endpoint } from "../_shared/platform/http/endpoint.ts";
import { finalizeCaller } from "../_shared/platform/http/shared-secret.ts";

export default endpoint({
  api: staffIdentify,
  caller: finalizeCaller,
  async handle({ body, trace }) {
    trace.store = body.shopify_domain;
    return { connected: await rememberStaff(body.shopify_domain, body, new Date()) };
  },
});
