import pMap from "p-map";
import { z } from "zod";
import type { SyncedStore, syncFromLegacy } from "../api/legacy.ts";
import { rpcAs } from "../platform/database/rpc.ts";
import type { Caller } from "../platform/http/caller.ts";
import { importShop, skip } from "./import-shop.ts";
import { type LegacyRows, legacyRows } from "./legacy-shop.ts";

const CONCURRENCY = 16;
/** Well inside the 150 seconds that a function may run. */
const TIME_BUDGET_MS = 60_000;

const syncStart = z.object({
  user: z.object({ id: z.string(), email: z.string() }),
  linked: z.array(z.object({ domain: z.string(), shopify_domain: z.string(), connected: z.boolean() })),
  shops: z.array(legacyRows),
});

export async function syncOwner(caller: Caller, linkOnly: boolean): Promise<z.infer<typeof syncFromLegacy.answer>> {
  const stopAt = Date.now() + TIME_BUDGET_MS;
  const { user, linked, shops } = await rpcAs(caller, "begin_legacy_sync", {}, syncStart);

  // The least advanced first, so that a sync that ran out of time gets further when it is repeated.
  const progress = (rows: LegacyRows): number => Number(rows.store_id !== null) + Number(rows.connected);
  const results = await pMap(
    linkOnly ? [] : shops.toSorted((a, b) => progress(a) - progress(b)),
    (rows) => (Date.now() < stopAt ? importShop(rows, user) : skip(rows, "OUT_OF_TIME")),
    { concurrency: CONCURRENCY },
  );

  const linkedStores = linked.map(
    ({ connected, ...names }): SyncedStore => ({
      ...names,
      source: "shop_email",
      credentials: connected ? "kept" : "missing",
    }),
  );
  // Legacy rows under two of a shop's names come to one store, which is reported once, by its import if it had one.
  const byDomain = new Map<string, SyncedStore>();
  for (const store of [...linkedStores, ...results.filter((result) => "source" in result)]) {
    if (!byDomain.has(store.domain) || store.credentials === "imported") byDomain.set(store.domain, store);
  }
  const stores = [...byDomain.values()];
  return {
    synced: stores.length,
    credentials_synced: stores.filter((store) => store.credentials === "imported").length,
    stores,
    skipped: results.filter((result) => "reason" in result),
  };
}
