import pMap from "p-map";
import * as z from "zod";
import type { SyncedStore, syncFromLegacy } from "../api/legacy.ts";
import { rpcAs } from "../platform/database/rpc.ts";
import type { Caller } from "../platform/http/caller.ts";
import { importShop, skip, skippedName } from "./import-shop.ts";
import { type LegacyRows, legacyRows } from "./legacy-shop.ts";

const CONCURRENCY = 16;
/** Well inside the 150 seconds that a function may run. */
const TIME_BUDGET_MS = 60_000;
/** And inside its 2 seconds of CPU, even if each shop's token has to be migrated. */
export const MAX_SHOPS = 64;

const syncStart = z.object({
  user: z.object({ id: z.string(), email: z.string(), addresses: z.array(z.string()) }),
  linked: z.array(z.object({ domain: z.string(), shopify_domain: z.string(), connected: z.boolean() })),
  shops: z.array(legacyRows),
});

export async function syncOwner(
  caller: Caller,
  { link_only, only }: z.output<typeof syncFromLegacy.body>,
): Promise<z.infer<typeof syncFromLegacy.answer>> {
  const stopAt = Date.now() + TIME_BUDGET_MS;
  const { user, linked, shops } = await rpcAs(caller, "begin_legacy_sync", {}, syncStart);

  const named = only && new Set(only);
  const wanted = link_only ? [] : shops.filter((rows) => !named || named.has(skippedName(rows)));
  const results = await pMap(
    leastAdvancedFirst(wanted),
    (rows, index) => (index < MAX_SHOPS && Date.now() < stopAt ? importShop(rows, user) : skip(rows, "OUT_OF_TIME")),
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

/** So that merely repeating a sync gets further. Equals come in any order, or dead tokens could keep the others waiting. */
function leastAdvancedFirst(shops: LegacyRows[]): LegacyRows[] {
  const rank = (rows: LegacyRows): number =>
    (rows.shopify_domain ? Number(rows.store_id !== null) + Number(rows.connected) : 3) +
    (shops.length > MAX_SHOPS ? Math.random() : 0);
  return shops
    .map((rows) => ({ rows, rank: rank(rows) }))
    .sort((one, other) => one.rank - other.rank)
    .map(({ rows }) => rows);
}
