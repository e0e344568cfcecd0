import type { z } from "zod";
import { invalidFields } from "../../api/api-error.ts";
import type { shopifyWebhooks } from "../../api/installs/webhooks.ts";
import { type AppliedWebhook, applyWebhook, shopDomainAmong, type WebhookEvent } from "./apply-webhook.ts";
import { signsOfReinstall } from "./signs-of-reinstall.ts";
import type { Delivery } from "./webhook-caller.ts";

type Body = z.infer<typeof shopifyWebhooks.body>;

/** The topic header is unsigned, so each body must also look like its topic's. */
const BODY_FITS_TOPIC: Record<string, (body: Body) => boolean> = {
  "app/scopes_update": (body) => body.current !== undefined,
  "customers/data_request": (body) => body.current === undefined,
  "customers/redact": (body) => body.current === undefined,
  "shop/redact": (body) => !body.current && !body.customer && !body.data_request,
};

export async function takeWebhook(delivery: Delivery, body: Body): Promise<AppliedWebhook> {
  const { topic = "" } = delivery;
  if (!Object.hasOwn(BODY_FITS_TOPIC, topic)) {
    const message = `must be one of: ${Object.keys(BODY_FITS_TOPIC).join(", ")}`;
    throw invalidFields([{ field: "x-shopify-topic", message }]);
  }
  if (!BODY_FITS_TOPIC[topic]?.(body)) throw invalidFields([{ field: "body", message: `is not that of ${topic}` }]);

  const event: WebhookEvent = {
    topic,
    shopId: body.shop_id,
    shopDomain: shopDomainAmong(body.shop_domain),
    dataRequestId: body.data_request?.id.toString(),
    scopes: body.current,
  };
  if (topic === "shop/redact") Object.assign(event, await signsOfReinstall(event));
  return await applyWebhook(delivery, event);
}
