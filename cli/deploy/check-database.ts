import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { z } from "zod";
import { MIGRATIONS_DIR } from "../../local/project-paths.ts";
import { someOf } from "../doctor/finding.ts";
import { migrationHistory } from "../doctor/migrations.ts";
import type { Database } from "../target/database.ts";
import { adoptedBy } from "./migration-names.ts";
import { nameClashes } from "./name-clashes.ts";

/** The migrations use its `pg_c_utf8` collation. */
const OLDEST_POSTGRES = 17;
const FIRST_MIGRATION = "20261221000100_foundation.sql";
const NEW_PROJECT = `Make a new Supabase project on Postgres ${OLDEST_POSTGRES}, and deploy there.`;
const MOVE_OLD_APP = `This is the old app's project, which is best left as it is. ${NEW_PROJECT}
Then run \`kustomizer legacy import --from <Postgres URL>\`, with this project's URL. See docs/legacy.md.`;

/** Throws unless every pending migration can be applied, and harms nothing that is there. It only reads. */
export async function checkDatabase(database: Database): Promise<void> {
  const history = await migrationHistory(database);
  const [applied, pending] = [await textOf(history.applied), await textOf(history.pending)];
  const problems = [
    ...(await oldPostgres(database)),
    ...(history.unknown.length > 0 ? [`It has migrations that this version lacks: ${someOf(history.unknown)}.`] : []),
    ...(await nameClashes(database, applied, pending)),
    ...(await obstaclesToAdopting(database, pending)),
  ];
  if (problems.length === 0) return;
  const list = problems.map((problem) => `- ${problem}`).join("\n");
  throw new Error(`This database is not fit for a deploy:\n${list}\n${await wayOn(database)}\nNothing was deployed.`);
}

/** Earlier files are the old app's, copied in to match its history. What they make is not ours. */
async function textOf(files: string[]): Promise<string> {
  const ours = files.filter((file) => file >= FIRST_MIGRATION);
  return (await Promise.all(ours.map((file) => readFile(join(MIGRATIONS_DIR, file), "utf8")))).join("\n");
}

async function oldPostgres(database: Database): Promise<string[]> {
  const major = await database.value(z.number(), "select current_setting('server_version_num')::integer / 10000");
  return major < OLDEST_POSTGRES ? [`It runs Postgres ${major}, and Kustomizer needs ${OLDEST_POSTGRES}.`] : [];
}

async function obstaclesToAdopting(database: Database, pending: string): Promise<string[]> {
  const query = await readFile(join(import.meta.dirname, "old-app-tables.sql"), "utf8");
  const rows = await database.rows(z.object({ message: z.string() }), query, [JSON.stringify(adoptedBy(pending))]);
  return rows.map(({ message }) => message);
}

async function wayOn(database: Database): Promise<string> {
  // The first release's last migration makes this.
  if (await database.has("internal.sealed_values")) {
    return "Kustomizer runs here already. Rename what clashes, and deploy from a version that has every applied migration.";
  }
  return (await database.has("public.shops")) ? MOVE_OLD_APP : NEW_PROJECT;
}
