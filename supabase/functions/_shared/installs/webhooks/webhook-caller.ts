import { ApiError } from "../../api/api-error.ts";
import { sha256Hex } from "../../platform/crypto/digest.ts";
import type { Incoming } from "../../platform/http/endpoint.ts";
import { settings } from "../../platform/settings/settings.ts";
import { isSignedWebhook } from "../../shopify/signatures.ts";

/** What a webhook's headers say. Only the body is signed, so none of this may choose the shop. */
export interface Delivery {
  topic: string | undefined;
  /** The same for each retry of one webhook. */
  key: string;
  triggeredAt: string | undefined;
}

export async function webhookCaller({ headers, bytes }: Incoming): Promise<Delivery> {
  // Shopify's newer deliveries drop the `x-`.
  const header = (name: string): string | undefined =>
    headers.get(`x-shopify-${name}`) || headers.get(`shopify-${name}`) || undefined;
  const signature = header("hmac-sha256");
  if (!signature || !isSignedWebhook(await bytes(), signature, settings.webhookSecrets)) {
    throw new ApiError("INVALID_WEBHOOK_HMAC");
  }
  // Two uninstalls of one shop have the same body, so a webhook with no id is never taken for a repeat.
  const id = header("webhook-id") ?? header("event-id") ?? crypto.randomUUID();
  const triggeredAt = Date.parse(header("triggered-at") ?? "");
  return {
    topic: header("topic"),
    key: sha256Hex(`${id} ${sha256Hex(await bytes())}`),
    triggeredAt: triggeredAt > 0 ? new Date(Math.min(triggeredAt, Date.now())).toISOString() : undefined,
  };
}
