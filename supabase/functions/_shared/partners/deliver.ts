import pMap from "p-map";
import { z } from "zod";
import { hasReason } from "../api/api-error.ts";
import { partnerEvent } from "../api/partners.ts";
import { rpc } from "../platform/database/rpc.ts";
import { logFailure } from "../platform/runtime/log.ts";
import { callPartner } from "./call-partner.ts";
import { partner } from "./partner.ts";
import { openSecret, sealedSecret } from "./secrets.ts";

const CONNECTIONS_AT_ONCE = 10;
/** Bounds the CPU time that one request spends. */
const MAX_DELIVERIES = 200;
const DEFAULT_TIME_MS = 20_000;

const delivery = z.object({
  id: z.string(),
  lease_id: z.string(),
  event: partnerEvent,
  metaobject: z.string().nullable(),
  is_own_change: z.boolean(),
  is_deletion: z.boolean(),
  shop_domain: z.string(),
  partner,
  token: sealedSecret.nullable(),
});

type Delivery = z.infer<typeof delivery>;

export interface DeliveryCounts {
  delivered: number;
  failed: number;
  /** Connections that were not reached, or may have more waiting. */
  remaining: number;
}

/** Sends what is due on these connections, each in order until one fails. It starts nothing after `timeMs`. */
export async function deliver(connectionIds: string[], timeMs: number = DEFAULT_TIME_MS): Promise<DeliveryCounts> {
  const counts: DeliveryCounts = { delivered: 0, failed: 0, remaining: 0 };
  const stopAt = Date.now() + timeMs;
  const mayGoOn = (): boolean => Date.now() < stopAt && counts.delivered + counts.failed < MAX_DELIVERIES;

  async function drain(p_connection_id: string): Promise<void> {
    let p_take_next = mayGoOn();
    let next = p_take_next ? await rpc("take_partner_delivery", { p_connection_id }, delivery.nullable()) : null;
    while (next) {
      const p_failure = await attempt(next);
      counts[p_failure ? "failed" : "delivered"]++;
      p_take_next = mayGoOn();
      const args = { p_connection_id, p_delivery_id: next.id, p_lease_id: next.lease_id, p_take_next, p_failure };
      next = await rpc("finish_partner_delivery", args, delivery.nullable());
      if (p_failure && !next) return;
    }
    if (!p_take_next) counts.remaining++;
  }

  await pMap(connectionIds, drain, { concurrency: CONNECTIONS_AT_ONCE, stopOnError: false });
  return counts;
}

/** Resolves to what went wrong, if anything, in words for the merchant. */
async function attempt(next: Delivery): Promise<string | undefined> {
  try {
    await send(next);
    return undefined;
  } catch (error) {
    const { id, event, shop_domain } = next;
    logFailure("partner_delivery_failed", error, {
      partner: next.partner.slug,
      shop: shop_domain,
      delivery: `${event} ${id}`,
    });
    return hasReason(error, "PARTNER_UNREACHABLE") ? error.message : "Something failed on our side.";
  }
}

async function send({ id, event, partner, shop_domain, token: sealed, ...change }: Delivery): Promise<void> {
  const path = partner.paths[event];
  // The partner has given up its sync path, or deletions, since this was queued.
  if (!path || (change.is_deletion && !partner.syncs_deletions)) return;
  const token = sealed ? await openSecret(sealed) : undefined;

  if (event === "disconnect") await callPartner(partner, { path, body: { shop_domain }, isOptional: true });
  else if (event === "approved") {
    const body = token ? { shop_domain, access_token: token } : { shop_domain, status: "approved" };
    await callPartner(partner, { path, body, isOptional: !token });
  } else {
    const metaobject: unknown = JSON.parse(change.metaobject ?? "null");
    const body = {
      shop_domain,
      event: change.is_deletion ? "metaobject.deleted" : "metaobject.saved",
      delivery_id: id,
      own_change: change.is_own_change,
      metaobject,
    };
    await callPartner(partner, { path, body, bearer: token });
  }
}
