import { glob, readFile } from "node:fs/promises";
import { join } from "node:path";
import { type Action, extract, type FactBase, plan } from "@supabase/pg-delta";
import pg from "pg";
import { withConnection } from "../../local/database/postgres.ts";
import { installSupabaseSchema } from "../../local/database/supabase-schema.ts";
import { SCHEMAS_DIR } from "../../local/project-paths.ts";

/** What pg-delta does not compare. `row(...)` and an insert with no column names depend on the columns' order. */
const OTHER_FACTS = `
  select format('%s has the columns %s', attrelid::regclass, string_agg(attname, ', ' order by attnum)) as fact
  from pg_attribute join pg_class on pg_class.oid = attrelid
  where relnamespace::regnamespace::text in ('public', 'internal') and relkind in ('r', 'c') and attnum > 0 and not attisdropped
  group by attrelid
  union all
  select format('internal.retention has the row %s', rule) from internal.retention as rule`;

export interface Drift {
  /** The SQL that takes the migrated database to `schemas/`. */
  statements: string[];
  /** What holds in only one of the two, and has to be mended by hand if the statements do not. */
  notes: string[];
}

/** Builds a second database from the files in `schemasDir`, beside a migrated one, and compares the two. */
export async function schemaDrift(migratedUrl: string, schemasDir: string = SCHEMAS_DIR): Promise<Drift> {
  const declaredUrl = await buildFromSchemas(migratedUrl, schemasDir);
  const [migrated, declared] = await Promise.all([inspect(migratedUrl), inspect(declaredUrl)]);
  const only = (source: string, facts: string[], others: string[]): string[] =>
    facts.filter((fact) => !others.includes(fact)).map((fact) => `In ${source}, ${fact}`);
  return {
    statements: plan(migrated.catalog, declared.catalog).actions.flatMap(statementsOf),
    notes: [
      ...only("schemas/", declared.facts, migrated.facts),
      ...only("migrations/", migrated.facts, declared.facts),
    ],
  };
}

async function buildFromSchemas(migratedUrl: string, schemasDir: string): Promise<string> {
  const name = `declared_${crypto.randomUUID().slice(0, 8)}`;
  await withConnection(migratedUrl, (database) => database.query(`create database ${name}`));
  const url = new URL(`/${name}`, migratedUrl).href;
  await installSupabaseSchema(url);

  const files: string[] = [];
  for await (const file of glob("**/*.sql", { cwd: schemasDir })) files.push(file);
  await withConnection(url, async (database) => {
    for (const file of files.sort()) {
      const sql = await readFile(join(schemasDir, file), "utf8");
      await database.query(sql).catch(({ message, position }: pg.DatabaseError) => {
        const line = position ? `:${sql.slice(0, Number(position)).split("\n").length}` : "";
        throw new Error(`schemas/${file}${line}: ${message}`);
      });
    }
  });
  return url;
}

async function inspect(url: string): Promise<{ catalog: FactBase; facts: string[] }> {
  const pool = new pg.Pool({ connectionString: url, ssl: false }).on("error", () => {});
  try {
    const { rows } = await pool.query<{ fact: string }>(OTHER_FACTS);
    return { catalog: (await extract(pool)).factBase, facts: rows.map(({ fact }) => fact) };
  } finally {
    await pool.end();
  }
}

/** An older Supabase project grants whatever is made in `public` to every API role, which no comparison here shows. */
function statementsOf({ sql, produces }: Action): string[] {
  const revocations = produces.flatMap((id) => {
    if (id.kind !== "function" && id.kind !== "table" && id.kind !== "view") return [];
    const object = id.kind === "function" ? `FUNCTION public.${id.name}(${id.args.join(", ")})` : `public.${id.name}`;
    return id.schema === "public" ? `REVOKE ALL ON ${object} FROM anon, authenticated, service_role` : [];
  });
  return [sql.trim(), ...revocations].map((statement) => `${statement};`);
}
