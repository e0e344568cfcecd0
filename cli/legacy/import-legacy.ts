import pMap from "p-map";
import { z } from "zod";
import type { CredentialsOutcome, SkippedStore, SyncedStore } from "../../supabase/functions/_shared/api/legacy.ts";
import { importShop, skip } from "../../supabase/functions/_shared/legacy/import-shop.ts";
import { type LegacyRows, legacyRows } from "../../supabase/functions/_shared/legacy/legacy-shop.ts";
import { findLiveToken } from "../../supabase/functions/_shared/legacy/legacy-token.ts";
import { rpc } from "../../supabase/functions/_shared/platform/database/rpc.ts";
import { progress, table } from "../terminal.ts";

const PAGE_SIZE = 100;
const CONCURRENCY = 16;

type Problem = Exclude<CredentialsOutcome, "imported" | "kept" | "missing"> | SkippedStore["reason"];

/** Whether running the command again could mend it, and what it means. */
const PROBLEMS: Record<Problem, [isFailure: boolean, meaning: string]> = {
  unreadable: [true, "No configured key opens its token. Add the old app's key to the legacy keys."],
  unverified: [true, "Shopify could not be asked about its token. Run this again."],
  IMPORT_FAILED: [true, "The import failed, for the cause logged above. Run this again."],
  OUT_OF_TIME: [true, "It was not reached. Run this again."],
  rejected: [false, "Shopify refuses its token. The merchant must install the app again."],
  outdated: [false, "It was disconnected after its token was written."],
  NO_SHOPIFY_DOMAIN: [false, "Its legacy rows hold no myshopify name."],
  OWNED_BY_ANOTHER: [false, "Its store has another owner than the legacy rows name."],
};

const page = z.object({ shops: z.array(legacyRows), next_after: z.string().nullable() });

export interface LegacyImport {
  dry_run: boolean;
  shops: number;
  /** How many shops' tokens were imported, were kept in favour of a newer one, or do not exist. */
  imported: number;
  kept: number;
  missing: number;
  problems: { shop: string; problem: Problem }[];
}

export async function importLegacy(dryRun: boolean): Promise<LegacyImport> {
  const result: LegacyImport = { dry_run: dryRun, shops: 0, imported: 0, kept: 0, missing: 0, problems: [] };
  let p_after: string | undefined;
  do {
    const { shops, next_after } = await rpc("list_legacy_shops", { p_limit: PAGE_SIZE, p_after }, page);
    const done = await pMap(shops, (rows) => (dryRun ? preview(rows) : importShop(rows)), { concurrency: CONCURRENCY });
    for (const each of done) {
      const [shop, outcome] = "reason" in each ? [each.domain, each.reason] : [each.shopify_domain, each.credentials];
      if (outcome === "imported" || outcome === "kept" || outcome === "missing") result[outcome]++;
      else result.problems.push({ shop, problem: outcome });
    }
    result.shops += shops.length;
    progress(`Went through ${result.shops} shops...`);
    p_after = next_after ?? undefined;
  } while (p_after);
  return result;
}

/** Asks Shopify about the token, as an import would, and writes nothing. */
async function preview(rows: LegacyRows): Promise<Pick<SyncedStore, "shopify_domain" | "credentials"> | SkippedStore> {
  const { shopify_domain, connected, tokens } = rows;
  if (!shopify_domain) return skip(rows, "NO_SHOPIFY_DOMAIN");
  const token = connected ? "kept" : await findLiveToken(shopify_domain, tokens);
  return { shopify_domain, credentials: typeof token === "string" ? token : "imported" };
}

export function isUnfinished({ problems }: LegacyImport): boolean {
  return problems.some(({ problem }) => PROBLEMS[problem][0]);
}

export function showImport({ dry_run, shops, imported, kept, missing, problems }: LegacyImport): string {
  const summary = table([
    ["Legacy shops", shops],
    [dry_run ? "With a live token" : "Tokens imported", imported],
    ["Connected already", kept],
    ["Without a token", missing],
    ["With a problem", problems.length],
  ]);
  const details = table(problems.map(({ shop, problem }) => [shop, PROBLEMS[problem][1]]));
  return [summary, details, dry_run && "Nothing was changed."].filter(Boolean).join("\n\n");
}
