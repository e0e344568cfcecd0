import type { z } from "zod";
import { ApiError, hasReason, invalidFields } from "../api/api-error.ts";
import type { shopifyWebhooks } from "../api/webhooks.ts";
import type { Delivery } from "../auth/webhook.ts";
import { checkConnection } from "../credentials/check-connection.ts";
import { optionalCredentials } from "../credentials/credentials.ts";
import { isUnreadable } from "../credentials/sealed-tokens.ts";
import { rpc } from "../database/rpc.ts";
import { type AppliedWebhook, applyWebhook, shopDomainAmong, type WebhookEvent } from "./apply-webhook.ts";

type Body = z.infer<typeof shopifyWebhooks.body>;

/** The topic header is unsigned, so each body must also look like its topic's. */
export const BODY_FITS_TOPIC: Record<string, (body: Body) => boolean> = {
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
  if (topic === "shop/redact") event.unreachableVersion = await tryCredentials(event);
  return await applyWebhook(delivery, event);
}

/**
 * Credentials found at a redaction mean either a reinstall or a missed uninstall, and only Shopify knows which. Trying
 * them marks dead ones. An outage or a wrong setting throws, so that Shopify sends the webhook again.
 */
async function tryCredentials({ shopId, shopDomain }: WebhookEvent): Promise<string | undefined> {
  const args = { p_shop_id: shopId, p_shop_domains: shopDomain ? [shopDomain] : [] };
  const credentials = await rpc("get_shop_credentials", args, optionalCredentials);
  if (!credentials || credentials.needs_reconnect) return undefined;
  try {
    await checkConnection(credentials);
    return undefined;
  } catch (error) {
    if (isUnreadable(error)) throw new ApiError("SERVICE_UNAVAILABLE", { cause: error });
    const cannotTell = ["SHOPIFY_SHOP_UNAVAILABLE", "SHOPIFY_CREDENTIALS_RECONNECT_REQUIRED"] as const;
    if (hasReason(error, ...cannotTell, "SHOPIFY_CREDENTIALS_NOT_FOUND")) return credentials.version;
    throw error;
  }
}
