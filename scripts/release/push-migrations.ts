import { cp, mkdtempDisposable } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pushMigrations } from "../../local/database/supabase-cli.ts";
import { MIGRATIONS_DIR } from "../../local/project-paths.ts";
import type { Release } from "./records.ts";

export async function pushMigrationsOf(release: Release, databaseUrl: string): Promise<void> {
  await using project = await mkdtempDisposable(join(tmpdir(), "kustomizer-release-"));
  for (const name of Object.keys(release.migrations)) {
    await cp(join(MIGRATIONS_DIR, name), join(project.path, "supabase", "migrations", name));
  }
  await pushMigrations(databaseUrl, project.path);
}
