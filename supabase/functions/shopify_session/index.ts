import { shopifySession } from "../_shared/api/installs/embedded.ts";
import { openSession, takeFirstKey } from "../_shared/installs/embedded/open-session.ts";
import { howToGetAccess } from "../_shared/installs/embedded/session.ts";
import { staffCaller } from "../_shared/installs/staff/staff-caller.ts";
import { endpoint } from "../_shared/platform/http/endpoint.ts";

export default endpoint({
  api: shopifySession,
  caller: staffCaller,
  async handle({ caller, body, trace }) {
    const session = await openSession(caller);
    const { domain, shopify_domain, name, credentials, held, email, role, status } = session;
    trace.store = domain;
    const api_key = session.is_owed_key && !body.skip_api_key ? await takeFirstKey(caller) : undefined;
    const access = status === "active" ? { role } : { role: null, message: howToGetAccess(session) };
    const offer = session.take_over && { can_take_over: true as const, take_over: session.take_over };
    return {
      domain,
      shopify_domain,
      name,
      connected: credentials !== null,
      held,
      ...offer,
      email,
      ...access,
      api_key,
    };
  },
});
