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
  const signature = headers.get("x-shopify-hmac-sha256");
  if (!signature || !isSignedWebhook(await bytes(), signature, settings.webhookSecrets)) {
    throw new ApiError("INVALID_WEBHOOK_HMAC");
  }
  // Two uninstalls of one shop have the same body, so a webhook with no id is never taken for a repeat.
  const id = headers.get("x-shopify-webhook-id") || headers.get("x-shopify-event-id") || crypto.randomUUID();
  const triggeredAt = Date.parse(headers.get("x-shopify-triggered-at") ?? "");
  return {
    topic: headers.get("x-shopify-topic") || undefined,
    key: sha256Hex(`${id} ${sha256Hex(await bytes())}`),
    triggeredAt: triggeredAt > 0 ? new Date(Math.min(triggeredAt, Date.now())).toISOString() : undefined,
  };
}
