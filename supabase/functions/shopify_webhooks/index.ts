import { shopifyWebhooks } from "../_shared/api/installs/webhooks.ts";
import { takeWebhook } from "../_shared/installs/webhooks/other-topics.ts";
import { webhookCaller } from "../_shared/installs/webhooks/webhook-caller.ts";
import { endpoint } from "../_shared/platform/http/endpoint.ts";

export default endpoint({
  api: shopifyWebhooks,
  caller: webhookCaller,
  async handle({ caller, body, trace }) {
    const { domain, outcome } = await takeWebhook(caller, body);
    trace.store = domain ?? undefined;
    return { outcome };
  },
});
