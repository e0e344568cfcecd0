// `npm run db:diff <name>` drafts the migration that brings the database up to supabase/schemas.
import { readdir, writeFile } from "node:fs/promises";
import { join, relative } from "node:path";
import { withThrowawayDatabase } from "../../local/database/throwaway-database.ts";
import { MIGRATIONS_DIR, PROJECT_ROOT } from "../../local/project-paths.ts";
import { schemaDrift } from "./schema-drift.ts";

/** The migration runs as the role that owns everything, so these say nothing. */
const SETS_OWNER = /^ALTER .* OWNER TO "postgres";$/;

async function draft(name = ""): Promise<string> {
  if (!/^[a-z][a-z0-9_]*$/.test(name)) {
    throw new Error("Name the migration in lower-case letters, digits and _, as in `npm run db:diff store_notes`.");
  }
  const { statements, notes } = await withThrowawayDatabase(schemaDrift);
  const byHand = notes.map((note) => `\n  ${note}`).join("");
  if (statements.length === 0) {
    return byHand ? `Nothing to draft, but mend this by hand:${byHand}` : "The migrations already match schemas/.";
  }
  const file = join(MIGRATIONS_DIR, `${await nextVersion()}_${name}.sql`);
  const sql = statements.filter((statement) => !SETS_OWNER.test(statement));
  // A body may name a view that is made further down. Loading the schemas has checked them all.
  await writeFile(
    file,
    `${["SET check_function_bodies = off;", ...sql, "RESET check_function_bodies;"].join("\n\n")}\n`,
  );
  return `Wrote ${relative(PROJECT_ROOT, file)}. Read it, add any change of data, and run \`npm run db:check\`.`;
}

/** The time now, unless a slow clock would put that before a migration which this one builds on. */
async function nextVersion(): Promise<number> {
  const versions = (await readdir(MIGRATIONS_DIR)).map((file) => Number.parseInt(file, 10) + 1).filter(Boolean);
  return Math.max(Number(new Date().toISOString().replace(/\D/g, "").slice(0, 14)), ...versions);
}

try {
  console.log(await draft(process.argv[2]));
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
