import pMap from "p-map";
import { z } from "zod";
import type { CredentialsOutcome, SkippedStore, SyncedStore } from "../../supabase/functions/_shared/api/legacy.ts";
import { importShop, skip } from "../../supabase/functions/_shared/legacy/import-shop.ts";
import { type LegacyRows, legacyRows, readLegacyShop } from "../../supabase/functions/_shared/legacy/legacy-shop.ts";
import { findLiveToken } from "../../supabase/functions/_shared/legacy/legacy-token.ts";
import type { Database } from "../target/database.ts";
import { progress, table } from "../terminal.ts";
import { isShut } from "./is-shut.ts";
import { type Copy, copyOldApp } from "./old-app/copy.ts";
import type { OldTables } from "./old-app/read-tables.ts";

const PAGE_SIZE = 100;
const CONCURRENCY = 16;

type Problem =
  | Exclude<CredentialsOutcome, "imported" | "kept" | "missing">
  | SkippedStore["reason"]
  | "NO_OWNER"
  | "NO_LICENSE"
  | "SHOP_UNAVAILABLE";

/** Whether running the command again could mend it, and what it means. */
const PROBLEMS: Record<Problem, [isFailure: boolean, meaning: string]> = {
  unreadable: [true, "No configured key opens its token. Add the old app's key to the legacy keys."],
  unverified: [true, "Shopify could not be asked about its token. Run this again."],
  IMPORT_FAILED: [true, "The import failed, for the cause logged above. Run this again."],
  OUT_OF_TIME: [true, "It was not reached. Run this again."],
  rejected: [false, "Shopify refuses its token. The merchant must install the app again."],
  SHOP_UNAVAILABLE: [false, "The shop is closed, frozen or locked. Its token waits for a run after it reopens."],
  outdated: [false, "It was disconnected after its token was written."],
  NO_SHOPIFY_DOMAIN: [false, "Its legacy rows hold no myshopify name."],
  OWNED_BY_ANOTHER: [false, "Its store has another owner than the legacy rows name."],
  NO_OWNER: [false, "Its rows name no owner. Use `store transfer`, or have the shop's account owner open the app."],
  NO_LICENSE: [
    false,
    "Its owner has no licence in the old app, and gets a starter that never ends. See `license set`.",
  ],
};

const page = z.object({ shops: z.array(legacyRows), next_after: z.string().nullable() });

/** With --from, it has a `Copy` too. */
export interface LegacyImport extends Partial<Copy> {
  dry_run: boolean;
  shops: number;
  /** How many shops' tokens were imported, were kept in favour of a newer one, or do not exist. */
  imported: number;
  kept: number;
  missing: number;
  problems: { shop: string; problem: Problem }[];
}

/** Imports the shops in the legacy tables, after filling those from `old` if it is given. */
export async function importLegacy(database: Database, dryRun: boolean, old?: OldTables): Promise<LegacyImport> {
  // A dry run makes the copy too, so that it sees what an import would, and then takes it back.
  await database.execute("begin");
  const { licensed, ...copy } = old ? await copyOldApp(old, database) : { licensed: undefined };
  const previewed: LegacyRows[][] = [];
  if (dryRun) for await (const shops of pagesOfShops(database)) previewed.push(shops);
  await database.execute(dryRun ? "rollback" : "commit");

  const result: LegacyImport = { dry_run: dryRun, shops: 0, imported: 0, kept: 0, missing: 0, problems: [], ...copy };
  for await (const shops of dryRun ? previewed : pagesOfShops(database)) {
    for (const [shop, outcome] of await pMap(shops, (rows) => outcomeOf(rows, dryRun), { concurrency: CONCURRENCY })) {
      if (outcome === "imported" || outcome === "kept" || outcome === "missing") result[outcome]++;
      else result.problems.push({ shop, problem: outcome });
    }
    if (licensed) result.problems.push(...shops.flatMap((rows) => ownerProblems(rows, licensed)));
    result.shops += shops.length;
    progress(`Went through ${result.shops} shops...`);
  }
  return result;
}

async function outcomeOf(rows: LegacyRows, dryRun: boolean): Promise<[shop: string, CredentialsOutcome | Problem]> {
  const done = await (dryRun ? preview(rows) : importShop(rows));
  if ("reason" in done) return [done.domain, done.reason];
  const { shopify_domain: shop, credentials } = done;
  return [shop, credentials === "unverified" && (await isShut(shop, rows.tokens)) ? "SHOP_UNAVAILABLE" : credentials];
}

async function* pagesOfShops(database: Database): AsyncGenerator<LegacyRows[]> {
  let after: string | null = null;
  do {
    const found: z.infer<typeof page> = await database.value(page, "select public.list_legacy_shops($1, $2)", [
      PAGE_SIZE,
      after,
    ]);
    yield found.shops;
    after = found.next_after;
  } while (after);
}

function ownerProblems(rows: LegacyRows, licensed: Set<string>): LegacyImport["problems"] {
  const { owner } = readLegacyShop(rows);
  if (!rows.shopify_domain || (owner && licensed.has(owner.email))) return [];
  return [{ shop: rows.shopify_domain, problem: owner ? "NO_LICENSE" : "NO_OWNER" }];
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

export function showImport({
  dry_run,
  shops,
  imported,
  kept,
  missing,
  problems,
  licenses,
  rows,
}: LegacyImport): string {
  const summary = table([
    ["Legacy shops", shops],
    [dry_run ? "With a live token" : "Tokens imported", imported],
    ["Connected already", kept],
    ["Without a token", missing],
    ["With a problem", new Set(problems.map(({ shop }) => shop)).size],
    ...(licenses
      ? [
          [dry_run ? "Licences to import" : "Licences imported", licenses.imported],
          ["Imported before", licenses.unchanged],
          ["Set or deleted here, and left so", licenses.overruled + licenses.deleted],
        ]
      : []),
  ]);
  const details = table(problems.map(({ shop, problem }) => [shop, PROBLEMS[problem][1]]));
  const rowDetails = rows?.map(({ table, row, message }) => `${table} ${row}: ${message}`).join("\n");
  return [summary, details, rowDetails, dry_run && "Nothing was changed."].filter(Boolean).join("\n\n");
}
