import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { z } from "zod";
import { SUPABASE_DIR } from "../../local/project-paths.ts";
import { settings } from "../../supabase/functions/_shared/platform/settings/settings.ts";
import type { Database } from "../target/database.ts";
import type { Step } from "./supabase-steps.ts";

/** Over our own connection, where the secret can be a parameter. The Supabase CLI would need it in the SQL's text. */
export function scheduleStep(database: Database): Step {
  const secrets = {
    kustomizer_functions_url: `${settings.supabaseUrl}/functions/v1`,
    kustomizer_maintenance_secret: settings.maintenanceSecret,
  };
  return {
    name: "schedule",
    action: `put ${Object.keys(secrets).join(" and ")} in Vault, and run supabase/schedule.sql`,
    async run(): Promise<undefined> {
      for (const [name, value] of Object.entries(secrets)) {
        const id = await database.value(z.string().nullable(), "select id from vault.secrets where name = $1", [name]);
        if (id) await database.execute("select vault.update_secret($1, $2)", [id, value]);
        else await database.execute("select vault.create_secret($1, $2)", [value, name]);
      }
      await database.execute(await readFile(join(SUPABASE_DIR, "schedule.sql"), "utf8"));
    },
  };
}
