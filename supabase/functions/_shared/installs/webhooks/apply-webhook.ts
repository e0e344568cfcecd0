import * as z from "zod";
import { isShopDomain, normalizeDomain } from "../../api/domain-name.ts";
import { outcome } from "../../api/installs/webhooks.ts";
import { rpc } from "../../platform/database/rpc.ts";
import type { Delivery } from "./webhook-caller.ts";

export interface WebhookEvent {
  topic: string;
  shopId: string | undefined;
  shopDomain: string | undefined;
  dataRequestId?: string | undefined;
  scopes?: string[] | undefined;
  /** The version of the credentials, if Shopify could not say whether they still work. */
  unreachableVersion?: string | undefined;
  /** When the old app wrote a token that still works. */
  legacyTokenAt?: string | undefined;
}

const applied = z.object({
  outcome,
  domain: z.string().nullable(),
  shopify_domain: z.string().nullable(),
  revoked: z.boolean(),
});

export type AppliedWebhook = z.infer<typeof applied>;

/** Resolves once the effect is committed, with a receipt that makes a repeat do nothing. */
export function applyWebhook(delivery: Delivery, event: WebhookEvent): Promise<AppliedWebhook> {
  const p_event = {
    delivery_key: `${event.topic} ${delivery.key}`,
    topic: event.topic,
    shopify_shop_id: event.shopId,
    shopify_domain: event.shopDomain,
    data_request_id: event.dataRequestId,
    triggered_at: delivery.triggeredAt,
  };
  const { scopes: p_scopes, unreachableVersion: p_unreachable_version, legacyTokenAt: p_legacy_token_at } = event;
  return rpc("apply_webhook", { p_event, p_scopes, p_unreachable_version, p_legacy_token_at }, applied);
}

/** The first myshopify name among these. A custom domain may have changed hands, so it identifies no shop. */
export function shopDomainAmong(...names: (string | null | undefined)[]): string | undefined {
  return names.map((name) => normalizeDomain(name ?? "")).find((domain) => domain && isShopDomain(domain));
}
