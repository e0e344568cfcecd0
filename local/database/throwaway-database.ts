import { randomUUID } from "node:crypto";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { startPostgres } from "./postgres.ts";
import { pushMigrations } from "./supabase-cli.ts";
import { installSupabaseSchema } from "./supabase-schema.ts";

/** Runs `work` on a freshly migrated database in a Postgres of its own, which is then deleted. */
export async function withThrowawayDatabase<T>(work: (databaseUrl: string) => Promise<T>): Promise<T> {
  await using cleanup = new AsyncDisposableStack();
  const folder = await mkdtemp(join(tmpdir(), "kustomizer-database-"));
  cleanup.defer(() => rm(folder, { recursive: true, force: true }));
  const postgres = await startPostgres({
    directory: join(folder, "postgres"),
    password: randomUUID(),
    logFile: join(folder, "postgres.log"),
  });
  cleanup.defer(postgres.stop);
  await installSupabaseSchema(postgres.url);
  await pushMigrations(postgres.url);
  return await work(postgres.url);
}
