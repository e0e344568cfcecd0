import pMap from "p-map";
import { z } from "zod";
import { findLiveToken } from "../../supabase/functions/_shared/legacy/legacy-token.ts";
import { settings } from "../../supabase/functions/_shared/platform/settings/settings.ts";
import type { Database } from "../target/database.ts";
import { progress } from "../terminal.ts";

const BATCH_SIZE = 1000;
const CONCURRENCY = 16;
const SHOPS_NAMED = 5;

/** Legacy tokens, short of those whose store has a working token or was disconnected after they were written. */
const UNIMPORTED = `
  select named.shop, store.id is not null as has_store,
    token.access_token_ciphertext as ciphertext, token.access_token_iv as iv
  from public.shop_credentials as token
  left join public.shops as legacy on legacy.id = token.shop_id
  cross join lateral (
    select coalesce(internal.legacy_shop_domain(legacy), internal.clean_shop_domain(token.shopify_domain)) as shop
    offset 0
  ) as named
  left join public.store_domains as known on known.domain = named.shop
  left join public.stores as store on store.id = known.store_id
  where token.access_token_ciphertext is not null and token.access_token_iv is not null
    and not exists (select from public.store_shopify_credentials where store_id = store.id and not needs_reconnect)
    and coalesce(coalesce(token.updated_at, token.created_at, '-infinity') > store.disconnected_at, true)`;

const row = z.object({ shop: z.string().nullable(), has_store: z.boolean(), ciphertext: z.string(), iv: z.string() });

export interface WaitingTokens {
  byKey: Map<string, { count: number; someShops: string[] }>;
  /** No configured key opens these. */
  unreadable: number;
  /** Every shop that has one of either kind. */
  shops: string[];
}

/** The legacy tokens that an import may still want. Their format names no key, so each has to be opened. */
export async function waitingLegacyTokens(database: Database): Promise<WaitingTokens> {
  const waiting: WaitingTokens = { byKey: new Map(), unreadable: 0, shops: [] };

  async function count({ shop, has_store, ...sealed }: z.infer<typeof row>): Promise<void> {
    const opened = await settings.keyRing.openLegacy(sealed.ciphertext, sealed.iv);
    if (!opened) {
      waiting.unreadable++;
      if (shop) waiting.shops.push(shop);
      return;
    }
    // An import that left a token behind keeps no record of why. A dead one must not hold its key for ever.
    if (has_store && shop && (await findLiveToken(shop, [{ ...sealed, changed_at: null }])) === "rejected") return;
    if (shop) waiting.shops.push(shop);
    const tally = waiting.byKey.get(opened.keyId) ?? { count: 0, someShops: [] };
    waiting.byKey.set(opened.keyId, tally);
    if (++tally.count <= SHOPS_NAMED && shop) tally.someShops.push(shop);
  }

  // The table has no key to page by.
  await database.execute(`begin read only; declare unimported no scroll cursor for ${UNIMPORTED}`);
  for (let read = BATCH_SIZE; ; read += BATCH_SIZE) {
    const rows = await database.rows(row, `fetch ${BATCH_SIZE} from unimported`);
    await pMap(rows, count, { concurrency: CONCURRENCY });
    if (rows.length < BATCH_SIZE) break;
    progress(`Read ${read} legacy tokens...`);
  }
  await database.execute("commit");
  return { ...waiting, shops: [...new Set(waiting.shops)].sort() };
}
