import type { Database } from "../target/database.ts";
import { table } from "../terminal.ts";
import { deadTokenRows, runUpkeep, type UpkeepOutcome } from "./run-upkeep.ts";
import { countTokens } from "./token-status.ts";

export const MIGRATION_WARNING =
  "Migration cannot be undone. Shopify ends each old token at once, for the old app too, so stop the old app first.";

export interface Migration {
  dry_run: boolean;
  /** Non-expiring tokens at the start. */
  due: number;
  migrated: number;
  needs_reconnect: string[];
  failed: UpkeepOutcome["failed"];
  remaining: number;
}

export async function planMigration(database: Database): Promise<Migration> {
  const { non_expiring: due } = await countTokens(database);
  return { dry_run: true, due, migrated: 0, needs_reconnect: [], failed: [], remaining: due };
}

export async function migrateTokens(database: Database, plan: Migration): Promise<Migration> {
  const { done: migrated, ...troubles } = await runUpkeep(database, "migrate", plan.due);
  return { ...plan, dry_run: false, migrated, ...troubles, remaining: (await countTokens(database)).non_expiring };
}

export function showMigration({ dry_run, due, migrated, needs_reconnect, failed, remaining }: Migration): string {
  if (dry_run) return `Tokens to migrate: ${due}. Nothing was changed.`;
  const problems = [
    ...deadTokenRows(needs_reconnect),
    ...failed.map(({ shopify_domain, message }) => [shopify_domain, message]),
  ];
  const left = remaining > 0 ? `Still non-expiring: ${remaining}. It is safe to run this again.` : "";
  return [`Migrated ${migrated} of ${due}.`, table(problems), left].filter(Boolean).join("\n");
}
