import { z } from "zod";
import { settings } from "../../supabase/functions/_shared/platform/settings/settings.ts";
import type { Database } from "../target/database.ts";
import { type Finding, problem, someOf, warning } from "./finding.ts";

const PAGE_SIZE = 2000;
const ADD_KEY = "Add the key that sealed them to SHOPIFY_TOKEN_ENCRYPTION_KEY_LEGACY.";

const sealedRow = z.object({ id: z.string(), name: z.string(), sealed: z.string() });
const legacyRow = z.object({ shop: z.string(), ciphertext: z.string(), iv: z.string() });

/** Really opens each one, since a row can name a known key and still be damaged. */
export async function checkSealedRows(database: Database): Promise<Finding[]> {
  const { keyRing } = settings;
  const unreadable: string[] = [];
  let onOldKeys = 0;
  let page: z.infer<typeof sealedRow>[] = [];
  do {
    page = await database.rows(
      sealedRow,
      `select id, coalesce(store.domain, id::text) as name, sealed
       from internal.sealed_values left join public.stores as store using (id)
       where $1::uuid is null or id > $1 order by id limit $2`,
      [page.at(-1)?.id ?? null, PAGE_SIZE],
    );
    const opened = await Promise.all(page.map(({ id, sealed }) => keyRing.open(sealed, id)));
    for (const [at, { name, sealed }] of page.entries()) {
      if (opened[at] === undefined) unreadable.push(name);
      else if (!keyRing.isCurrent(sealed)) onOldKeys++;
    }
  } while (page.length === PAGE_SIZE);

  const findings: Finding[] = [];
  if (unreadable.length > 0) {
    const fix = `${ADD_KEY} If it is lost, those stores must reconnect.`;
    findings.push(problem(`No key opens the credentials of ${someOf(unreadable)}.`, fix));
  }
  if (onOldKeys > 0) {
    const fix = "Keep the legacy keys until maintenance, or `kustomizer keys rotate`, has sealed them again.";
    findings.push(warning(`Rows still sealed with a legacy key: ${onOldKeys}.`, fix));
  }
  return findings;
}

/** The old app's tokens, for the shops that are not stores yet. */
export async function checkLegacyRows(database: Database): Promise<Finding[]> {
  const rows = await database.rows(
    legacyRow,
    `select shop, access_token_ciphertext as ciphertext, access_token_iv as iv
     from public.shop_credentials as legacy
     left join public.shops on shops.id = legacy.shop_id,
       coalesce(internal.clean_shop_domain(legacy.shopify_domain), internal.clean_shop_domain(shops.shopify_domain)) as shop
     where num_nulls(shop, access_token_ciphertext, access_token_iv) = 0
       and not exists (select from public.store_domains where domain = shop)
     order by shop`,
  );
  const unreadable = new Set(rows.map(({ shop }) => shop));
  for (const { shop, ciphertext, iv } of rows) {
    if (await settings.keyRing.openLegacy(ciphertext, iv)) unreadable.delete(shop);
  }
  if (unreadable.size === 0) return [];
  return [warning(`No key opens the old app's tokens for ${someOf([...unreadable])}.`, ADD_KEY)];
}
