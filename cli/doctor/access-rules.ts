import { mkdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { z } from "zod";
import { readPrivateJson, writePrivateJson } from "../../local/data-directory/private-file.ts";
import { MIGRATIONS_DIR, PROJECT_ROOT } from "../../local/project-paths.ts";
import { sha256Hex } from "../../supabase/functions/_shared/platform/crypto/digest.ts";
import { Database } from "../target/database.ts";
import { progress } from "../terminal.ts";
import { migrationFiles } from "./migrations.ts";

const QUERY_FILE = join(import.meta.dirname, "access-rules.sql");
const CACHE_DIR = join(PROJECT_ROOT, "node_modules", ".cache", "kustomizer-access-rules");

const accessRule = z.object({
  kind: z.enum(["object", "guard", "grant", "policy"]),
  object: z.string(),
  role: z.string().nullable(),
  label: z.string(),
  make: z.string(),
  undo: z.string(),
});

export type AccessRule = z.infer<typeof accessRule>;

export async function accessRulesOf(database: Database): Promise<AccessRule[]> {
  // With no search path, every name is spelled in full, and so the same in any database.
  await database.execute("begin read only; set local search_path = ''");
  try {
    return await database.rows(accessRule, await readFile(QUERY_FILE, "utf8"));
  } finally {
    await database.execute("rollback");
  }
}

/** The rules that the migrations make, read once from a Postgres that has had nothing else done to it. */
export async function expectedAccessRules(): Promise<AccessRule[]> {
  const sources = [QUERY_FILE, ...(await migrationFiles()).map((name) => join(MIGRATIONS_DIR, name))];
  const texts = await Promise.all(sources.map((path) => readFile(path, "utf8")));
  const cacheFile = join(CACHE_DIR, `${sha256Hex(texts.join("\n"))}.json`);
  const cached = await readPrivateJson(cacheFile, z.array(accessRule)).catch(() => undefined);
  if (cached) return cached;

  progress("Applying the migrations to a temporary database, to compare with...");
  const { withThrowawayDatabase } = await import("../../local/database/throwaway-database.ts");
  const rules = await withThrowawayDatabase((url) => {
    const database = new Database({ SUPABASE_DB_URL: url });
    return accessRulesOf(database).finally(() => database.close());
  });
  // Without the cache, the next run is only slower.
  await mkdir(CACHE_DIR, { recursive: true })
    .then(() => writePrivateJson(cacheFile, rules))
    .catch(() => {});
  return rules;
}
