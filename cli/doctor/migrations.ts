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

/** Our files, by whether the database has had them, and the versions that it has had from elsewhere. */
export async function migrationHistory(
  database: Database,
): Promise<Record<"applied" | "pending" | "unknown", string[]>> {
  const files = await migrationFiles();
  const versions = (await database.has(HISTORY))
    ? await database.value(z.array(z.string()), `select array(select version from ${HISTORY} order by 1)`)
    : [];
  const isApplied = (file: string): boolean => versions.includes(file.replace(/_.*/, ""));
  return {
    applied: files.filter(isApplied),
    pending: files.filter((file) => !isApplied(file)),
    unknown: versions.filter((version) => !files.some((file) => file.startsWith(`${version}_`))),
  };
}

export async function checkMigrations(target: Target, database: Database): Promise<Finding[]> {
  const { pending, unknown } = await migrationHistory(database);
  const findings: Finding[] = [];
  if (pending.length > 0) findings.push(problem(`Pending migrations: ${someOf(pending)}.`, redeploy(target)));
  if (unknown.length > 0) {
    const message = `The database has migrations that this version lacks, which stops a deploy: ${someOf(unknown)}.`;
    findings.push(warning(message, "Update to the version that has them. For the old app's, see docs/legacy.md."));
  }
  return findings;
}
