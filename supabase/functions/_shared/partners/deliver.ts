import pMap from "p-map";
import * as z from "zod";
import { hasReason } from "../api/api-error.ts";
import { partnerEvent } from "../api/partners.ts";
import { rpc } from "../platform/database/rpc.ts";
import { Budget } from "../platform/runtime/budget.ts";
import { logFailure } from "../platform/runtime/log.ts";
import { callPartner } from "./call-partner.ts";
import { partner } from "./partner.ts";
import { openSecret, sealedSecret } from "./secrets.ts";

const CONNECTIONS_AT_ONCE = 10;
/** The call and its record, and a unit more for each so many characters of a change. */
const DELIVERY_COST = 3;
const CHARACTERS_PER_UNIT = 50_000;
/** For a request that has done other work. `maintenance` sends the rest. */
const REQUEST_UNITS = 75;
const REQUEST_MS = 20_000;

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
const optionalDelivery = delivery.nullable();

type Delivery = z.infer<typeof delivery>;

export interface DeliveryCounts {
  delivered: number;
  failed: number;
  /** Connections that were not reached, or may have more waiting. */
  unfinished: string[];
}

/** Sends what is due on these connections, each in order until one fails, as far as the budget goes. */
export async function deliver(
  connectionIds: string[],
  budget: Budget = new Budget(REQUEST_UNITS, REQUEST_MS),
): Promise<DeliveryCounts> {
  const counts = { delivered: 0, failed: 0 };
  const unfinished = new Set(connectionIds);
  const mayGoOn = (): boolean => budget.affords(DELIVERY_COST) > 0;
  let lastTake: Promise<unknown> = Promise.resolve();

  /** One at a time, since a delivery's size, and so whether another is affordable, is known only once it is taken. */
  function takeInTurn(id: string, take: (mayTake: boolean) => Promise<Delivery | null>): Promise<Delivery | null> {
    const taking = lastTake.then(async () => {
      const mayTake = mayGoOn();
      const next = await take(mayTake);
      if (next) budget.spend(DELIVERY_COST + Math.floor((next.metaobject?.length ?? 0) / CHARACTERS_PER_UNIT));
      else if (mayTake) unfinished.delete(id);
      return next;
    });
    lastTake = taking.catch(() => {});
    return taking;
  }

  async function drain(p_connection_id: string): Promise<void> {
    let next = await takeInTurn(p_connection_id, async (mayTake) => {
      if (!mayTake) return null;
      budget.spend(1);
      return await rpc("take_partner_delivery", { p_connection_id }, optionalDelivery);
    });
    while (next) {
      const p_failure = await attempt(next);
      counts[p_failure ? "failed" : "delivered"]++;
      const args = { p_connection_id, p_delivery_id: next.id, p_lease_id: next.lease_id, p_failure };
      next = await takeInTurn(p_connection_id, (p_take_next) =>
        rpc("finish_partner_delivery", { ...args, p_take_next }, optionalDelivery),
      );
      if (p_failure && !next) unfinished.delete(p_connection_id);
    }
  }

  // Each costs a unit at least, so the rest of a long list cannot be reached.
  const withinReach = connectionIds.slice(0, budget.affords(1));
  await pMap(withinReach, drain, { concurrency: CONNECTIONS_AT_ONCE, stopOnError: false });
  return { ...counts, unfinished: [...unfinished] };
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
