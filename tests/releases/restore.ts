import { mkdir, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import type pg from "pg";
import { startPostgres, withConnection } from "../../local/database/postgres.ts";
import { connectingAs, SUPERUSER } from "../../local/database/roles.ts";
import { installSupabaseSchema } from "../../local/database/supabase-schema.ts";
import { loadRows } from "../../scripts/release/fixture/rows.ts";
import { pushMigrationsOf } from "../../scripts/release/push-migrations.ts";
import type { Release } from "../../scripts/release/records.ts";

/** Long enough for leases to lapse and deliveries to fall due, and too short for a claim or an invitation to expire. */
const AGE_MS = 10 * 60_000;

/**
 * Makes `dataDir` what the release left, as if it had stopped ten minutes ago, whatever today's date is.
 * Resolves to what `inspect` finds in the database, which is still at the release's migrations.
 */
export async function restore<T>(release: Release, dataDir: string, inspect: (database: pg.Client) => Promise<T>) {
  const { fixture } = release;
  const shiftMs = Date.now() - AGE_MS - fixture.recordedAt;
  for (const [path, text] of Object.entries(fixture.files)) {
    const shifted = text.replace(/(?<="(?:expiresAt|repeatableUntil)":)\d{13}/g, (ms) => String(Number(ms) + shiftMs));
    await mkdir(dirname(join(dataDir, path)), { recursive: true });
    await writeFile(join(dataDir, path), shifted, { mode: 0o600 });
  }

  const postgres = await startPostgres({
    directory: join(dataDir, "postgres"),
    password: JSON.parse(fixture.files["secrets.json"]).databasePassword,
    logFile: join(dataDir, "restore.log"),
  });
  try {
    await installSupabaseSchema(postgres.url);
    await pushMigrationsOf(release, postgres.url);
    return await withConnection(connectingAs(SUPERUSER, postgres.url), async (superuser) => {
      await loadRows(superuser, fixture, shiftMs);
      return await inspect(superuser);
    });
  } finally {
    await postgres.stop();
  }
}
