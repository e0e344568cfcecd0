import { z } from "zod";
import type { Database } from "../target/database.ts";
import { table } from "../terminal.ts";
import { waitingLegacyTokens } from "./waiting-legacy-tokens.ts";

const MAX_LISTED = 50;

const counts = z.object({
  expiring: z.int(),
  non_expiring: z.int(),
  custom_app: z.int(),
  needs_reconnect: z.int(),
  lapsing: z.int(),
  migration_unfinished: z.int(),
});
const troubled = z.object({ shopify_domain: z.string(), problem: z.string() });

export type TokenCounts = z.infer<typeof counts>;
export type TokenStatus = TokenCounts & { legacy_not_imported: number; attention: z.infer<typeof troubled>[] };

export function countTokens(database: Database): Promise<TokenCounts> {
  return database.value(
    counts,
    `select jsonb_build_object(
       'expiring', count(*) filter (where not needs_reconnect and token_kind = 'expiring'),
       'non_expiring', count(*) filter (where not needs_reconnect and token_kind = 'non_expiring'),
       'custom_app', count(*) filter (where not needs_reconnect and token_kind = 'custom_app'),
       'needs_reconnect', count(*) filter (where needs_reconnect),
       'lapsing', count(*) filter (where not needs_reconnect and refresh_expires_at < now() + interval '7 days'),
       'migration_unfinished', count(*) filter (where not needs_reconnect and migration_started_at is not null)
     ) from public.store_shopify_credentials`,
  );
}

export async function tokenStatus(database: Database): Promise<TokenStatus> {
  const { byKey, unreadable } = await waitingLegacyTokens(database);
  return {
    ...(await countTokens(database)),
    legacy_not_imported: [...byKey.values()].reduce((sum, { count }) => sum + count, unreadable),
    attention: await database.rows(
      troubled,
      `select shopify_domain, coalesce(failure_reason, 'MAINTENANCE_FAILED') as problem
       from public.store_shopify_credentials
       where needs_reconnect or failure_reason is not null or upkeep_failures > 0
       order by needs_reconnect, shopify_domain limit $1`,
      [MAX_LISTED],
    ),
  };
}

export function showTokenStatus(status: TokenStatus): string {
  const advised = (name: string, count: number, advice: string): unknown[] => [name, count, count > 0 ? advice : ""];
  const summary = table([
    ["Expiring", status.expiring],
    advised("Lapsing within 7 days", status.lapsing, "check that `maintenance` is running"),
    advised("Non-expiring", status.non_expiring, "refused by Shopify from 2027-01-01: run `kustomizer tokens migrate`"),
    advised("Migration unfinished", status.migration_unfinished, "`maintenance` has 7 days to recover these"),
    ["Custom app", status.custom_app],
    advised("Needs reconnecting", status.needs_reconnect, "the merchant must install the app again"),
    advised("Legacy, not imported", status.legacy_not_imported, "run `kustomizer legacy import`"),
  ]);
  if (status.attention.length === 0) return summary;
  const heading = `Shops that need attention${status.attention.length === MAX_LISTED ? ` (the first ${MAX_LISTED})` : ""}:`;
  return `${summary}\n\n${heading}\n${table(status.attention.map((each) => [each.shopify_domain, each.problem]))}`;
}
