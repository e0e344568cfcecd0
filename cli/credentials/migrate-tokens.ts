import { z } from "zod";
import { type UpkeepResult, upkeep } from "../../supabase/functions/_shared/credentials/upkeep.ts";
import type { Database } from "../target/database.ts";
import { progress, table } from "../terminal.ts";
import { countTokens } from "./token-status.ts";

export const MIGRATION_WARNING =
  "Migration cannot be undone. Shopify ends each old token at once, for the old app too, so stop the old app first.";

export interface Migration {
  dry_run: boolean;
  /** Non-expiring tokens at the start. */
  due: number;
  migrated: number;
  needs_reconnect: string[];
  failed: Omit<UpkeepResult, "outcome">[];
  remaining: number;
}

export async function planMigration(database: Database): Promise<Migration> {
  const { non_expiring: due } = await countTokens(database);
  return { dry_run: true, due, migrated: 0, needs_reconnect: [], failed: [], remaining: due };
}

export async function migrateTokens(database: Database, plan: Migration): Promise<Migration> {
  const result: Migration = { ...structuredClone(plan), dry_run: false };
  // An operator who has just mended the cause of a failure need not wait for maintenance's next try.
  await database.execute(
    `update public.store_shopify_credentials set upkeep_retry_at = '-infinity'
     where token_kind = 'non_expiring' and upkeep_failures > 0`,
  );
  let tried = 0;
  for await (const batch of upkeep("migrate", await database.value(z.string(), "select to_jsonb(now())"))) {
    for (const { outcome, ...store } of batch) {
      if (outcome === "done") result.migrated++;
      else if (outcome === "needs_reconnect") result.needs_reconnect.push(store.shopify_domain);
      else if (outcome === "failed") result.failed.push(store);
    }
    tried += batch.length;
    progress(`Tried ${tried} of ${plan.due}...`);
    // Our own setting or database would fail every other store too.
    if (batch.length > 1 && batch.every(({ reason }) => reason === "SERVICE_UNAVAILABLE")) break;
  }
  return { ...result, remaining: (await countTokens(database)).non_expiring };
}

export function showMigration({ dry_run, due, migrated, needs_reconnect, failed, remaining }: Migration): string {
  if (dry_run) return `Tokens to migrate: ${due}. Nothing was changed.`;
  const problems = [
    ...needs_reconnect.map((shop) => [shop, "Its token is dead. The merchant must install the app again."]),
    ...failed.map(({ shopify_domain, message }) => [shopify_domain, message]),
  ];
  const left = remaining > 0 ? `Still non-expiring: ${remaining}. It is safe to run this again.` : "";
  return [`Migrated ${migrated} of ${due}.`, table(problems), left].filter(Boolean).join("\n");
}
