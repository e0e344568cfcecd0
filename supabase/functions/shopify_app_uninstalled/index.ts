import { appUninstalled } from "../_shared/api/installs/webhooks.ts";
import { takeUninstall } from "../_shared/installs/webhooks/uninstall.ts";
import { webhookCaller } from "../_shared/installs/webhooks/webhook-caller.ts";
import { deliverSoon, dueConnections } from "../_shared/partners/deliver-soon.ts";
import { endpoint } from "../_shared/platform/http/endpoint.ts";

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
