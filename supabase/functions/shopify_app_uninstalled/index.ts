import { appUninstalled } from "../_shared/api/webhooks.ts";
import { webhookCaller } from "../_shared/auth/webhook.ts";
import { endpoint } from "../_shared/http/endpoint.ts";
import { deliverSoon, dueConnections } from "../_shared/partners/deliver-soon.ts";
import { takeUninstall } from "../_shared/webhooks/uninstall.ts";

export default endpoint({
  api: appUninstalled,
  caller: webhookCaller,
  async handle({ caller, body, trace }) {
    const { domain, shopify_domain, revoked, outcome } = await takeUninstall(caller, body);
    trace.store = domain ?? undefined;
    if (domain && outcome === "applied") void deliverSoon(dueConnections(domain));
    return { shopify_domain, revoked_domains: revoked && domain ? [domain] : [], outcome };
  },
});
