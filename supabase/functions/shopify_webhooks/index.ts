import { shopifyWebhooks } from "../_shared/api/webhooks.ts";
import { webhookCaller } from "../_shared/auth/webhook.ts";
import { endpoint } from "../_shared/http/endpoint.ts";
import { takeWebhook } from "../_shared/webhooks/other-topics.ts";

export default endpoint({
  api: shopifyWebhooks,
  caller: webhookCaller,
  async handle({ caller, body, trace }) {
    const { domain, outcome } = await takeWebhook(caller, body);
    trace.store = domain ?? undefined;
    return { outcome };
  },
});
