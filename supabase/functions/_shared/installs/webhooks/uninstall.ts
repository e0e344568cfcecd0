import type { z } from "zod";
import { invalidFields } from "../../api/api-error.ts";
import type { appUninstalled } from "../../api/installs/webhooks.ts";
import { type AppliedWebhook, applyWebhook, shopDomainAmong } from "./apply-webhook.ts";
import type { Delivery } from "./webhook-caller.ts";

const TOPIC = "app/uninstalled";

export function takeUninstall(delivery: Delivery, body: z.infer<typeof appUninstalled.body>): Promise<AppliedWebhook> {
  if ((delivery.topic ?? TOPIC) !== TOPIC) {
    throw invalidFields([{ field: "x-shopify-topic", message: `must be ${TOPIC}` }]);
  }
  const shopDomain = shopDomainAmong(body.myshopify_domain, body.domain);
  if (!body.id && !shopDomain) throw invalidFields([{ field: "id", message: "or myshopify_domain is required" }]);
  return applyWebhook(delivery, { topic: TOPIC, shopId: body.id ?? undefined, shopDomain });
}
