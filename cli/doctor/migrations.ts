import { readdir } from "node:fs/promises";
import { z } from "zod";
import { MIGRATIONS_DIR } from "../../local/project-paths.ts";
import type { Database } from "../target/database.ts";
import type { Target } from "../target/target.ts";
import { type Finding, problem, someOf, warning } from "./finding.ts";
import { redeploy } from "./functions.ts";

const HISTORY = "supabase_migrations.schema_migrations";

export async function migrationFiles(): Promise<string[]> {
  return (await readdir(MIGRATIONS_DIR)).filter((name) => /^\d+_.*\.sql$/.test(name)).sort();
}

export async function checkMigrations(target: Target, database: Database): Promise<Finding[]> {
  const files = await migrationFiles();
  const applied = (await database.has(HISTORY))
    ? await database.value(z.array(z.string()), `select array(select version from ${HISTORY} order by 1)`)
    : [];
  const pending = files.filter((file) => !applied.includes(file.replace(/_.*/, "")));
  const unknown = applied.filter((version) => !files.some((file) => file.startsWith(`${version}_`)));

  const findings: Finding[] = [];
  if (pending.length > 0) findings.push(problem(`Pending migrations: ${someOf(pending)}.`, redeploy(target)));
  if (unknown.length > 0) {
    const message = `The database has migrations that this version lacks, which stops a deploy: ${someOf(unknown)}.`;
    findings.push(warning(message, "Update to the version that has them. For the old app's, see docs/deployment.md."));
  }
  return findings;
}
