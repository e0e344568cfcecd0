import { pushMigrations } from "../../local/database/supabase-cli.ts";
import { installSupabaseSchema } from "../../local/database/supabase-schema.ts";
import { connect } from "./database.ts";
import { sql as sharedSql, stack } from "./stack.ts";
import { uniqueName } from "./unique.ts";

const OLDER_PROJECT_GRANTS = ["tables", "sequences", "functions"]
  .map((kind) => `alter default privileges in schema public grant all on ${kind} to anon, authenticated, service_role;`)
  .join("");

/**
 * An empty Supabase project: roles and the auth schema, and no migration until `migrate()`.
 * With `grantAll` it is an older one, which grants every new object to every API role.
 */
export async function createScratchDatabase({ grantAll = false } = {}) {
  const name = uniqueName("scratch");
  await sharedSql(`create database "${name}"`);
  const url = new URL(`/${name}`, stack.db_url).href;
  await installSupabaseSchema(url);
  const { sql, pool } = connect(url);
  if (grantAll) await sql(OLDER_PROJECT_GRANTS);
  return {
    url,
    sql,
    pool,
    migrate: () => pushMigrations(url),
    async drop() {
      await pool.end();
      await sharedSql(`drop database "${name}"`);
    },
  };
}
