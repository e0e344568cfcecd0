import { createHmac, randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { z } from "zod";
import { type AppRegistration, type Shop, UsageError } from "./state/model.ts";
import type { World } from "./world.ts";

const ANSWER_DEADLINE_MS = 5000;
const RETRIES = 8;
/** Doubles each time. Shopify spreads its retries over four hours; these take about four minutes. */
const FIRST_RETRY_MS = 1000;

export const webhookTopic = z.enum([
  "app/uninstalled",
  "app/scopes_update",
  "customers/data_request",
  "customers/redact",
  "shop/redact",
]);
export type WebhookTopic = z.infer<typeof webhookTopic>;

export const webhookOptions = z.strictObject({
  /** Replaces fields of the body before it is signed. */
  payload: z.record(z.string(), z.unknown()).optional(),
  secret: z.string().optional(),
  triggeredAt: z.string().optional(),
});
export type WebhookOptions = z.infer<typeof webhookOptions>;

export interface Webhook {
  topic: WebhookTopic;
  /** Where the app subscribed to the topic. */
  url: string;
  headers: Record<string, string>;
  body: string;
}

export interface Delivery {
  /** Null if the app gave no answer in time. */
  status: number | null;
  body: string;
}

export function buildWebhook(
  app: AppRegistration,
  shop: Shop,
  topic: WebhookTopic,
  options: WebhookOptions = {},
): Webhook {
  const url = app.webhooks[topic];
  if (!url) throw new UsageError(`The app has no subscription to ${topic}.`);
  const body = serialize({ ...payloadOf(shop, topic), ...options.payload });
  const signature = createHmac("sha256", options.secret ?? app.webhookSecret).update(body);
  const prefix = shop.settings.webhookHeaders;
  const headers = {
    "content-type": "application/json",
    [`${prefix}-topic`]: topic,
    [`${prefix}-shop-domain`]: shop.domain,
    [`${prefix}-api-version`]: "2026-10",
    [`${prefix}-webhook-id`]: randomUUID(),
    [`${prefix}-event-id`]: randomUUID(),
    [`${prefix}-triggered-at`]: options.triggeredAt ?? new Date().toISOString().replace("Z", "000000Z"),
    [`${prefix}-hmac-sha256`]: signature.digest("base64"),
  };
  return { topic, url, headers, body };
}

/** One attempt. */
export async function deliverWebhook({ url, headers, body }: Webhook): Promise<Delivery> {
  try {
    const signal = AbortSignal.timeout(ANSWER_DEADLINE_MS);
    const answer = await fetch(url, { method: "POST", headers, body, redirect: "manual", signal });
    return { status: answer.status, body: await answer.text() };
  } catch (error) {
    return { status: null, body: String(error) };
  }
}

/** Resolves after the first attempt; retries go on in the background until the simulator closes. */
export async function deliverWithRetries({ closing }: World, webhook: Webhook): Promise<Delivery> {
  async function retry(): Promise<void> {
    for (let attempt = 0; attempt < RETRIES; attempt++) {
      await sleep(FIRST_RETRY_MS * 2 ** attempt, undefined, { ref: false });
      if (closing.aborted || wasAccepted(await deliverWebhook(webhook))) return;
    }
  }
  const first = await deliverWebhook(webhook);
  if (!wasAccepted(first)) void retry();
  return first;
}

export function wasAccepted({ status }: Delivery): boolean {
  return status !== null && status >= 200 && status < 300;
}

function payloadOf(shop: Shop, topic: WebhookTopic): Record<string, unknown> {
  const id = BigInt(shop.id);
  const privacy = { shop_id: id, shop_domain: shop.domain };
  const customer = { id: 191167, email: "customer@buyer.example", phone: "555-0100" };
  switch (topic) {
    case "app/uninstalled":
      return {
        id,
        name: shop.displayName ?? shop.name,
        email: shop.email,
        domain: shop.primaryDomain,
        myshopify_domain: shop.domain,
      };
    case "app/scopes_update":
      return {
        // The installation's id, which a careless reader would take for the shop's.
        id: 1234,
        shop_id: `gid://shopify/Shop/${shop.id}`,
        previous: [],
        current: shop.grantedScopes ?? [],
        updated_at: new Date().toISOString(),
      };
    case "customers/data_request":
      return { ...privacy, customer, orders_requested: [299938], data_request: { id: 9999 } };
    case "customers/redact":
      return { ...privacy, customer, orders_to_redact: [299938] };
    case "shop/redact":
      return privacy;
  }
}

/** Keeps every digit of a large id, and escapes slashes as Shopify does, so parsing and rewriting breaks the HMAC. */
function serialize(payload: Record<string, unknown>): string {
  const members = Object.entries(payload).map(
    ([key, value]) => `${JSON.stringify(key)}:${typeof value === "bigint" ? value : JSON.stringify(value)}`,
  );
  return `{${members.join(",")}}`.replaceAll("/", "\\/");
}
