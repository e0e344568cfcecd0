import { cp, mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { withConnection } from "../../local/database/postgres.ts";
import { withThrowawayDatabase } from "../../local/database/throwaway-database.ts";
import { SCHEMAS_DIR } from "../../local/project-paths.ts";
import { schemaDrift } from "../../scripts/database/schema-drift.ts";

const CHANGES = {
  'ADD COLUMN "note"': "alter table internal.credit_balances add column note text",
  "RETURN false": "create or replace function public.ping() returns boolean language sql stable return false",
  'DROP TRIGGER "never_truncated"': "drop trigger never_truncated on public.store_activity",
  'DROP POLICY "Members read their stores"': 'drop policy "Members read their stores" on public.stores',
  'GRANT SELECT ON TABLE "public"."licenses" TO "anon"': "grant select on public.licenses to anon",
  "DISABLE ROW LEVEL SECURITY": "alter table public.store_domains disable row level security",
  "REVOKE ALL ON public.notes FROM anon": "create table public.notes (id integer)",
  "REVOKE ALL ON FUNCTION public.twice(integer) FROM anon": `
    create function public.twice(n integer) returns integer language sql return 2 * n;
    revoke all on function public.twice from public`,
};

async function schemasWith(sql: string) {
  const folder = await mkdtemp(join(tmpdir(), "kustomizer-schemas-"));
  onTestFinished(() => rm(folder, { recursive: true }));
  await cp(SCHEMAS_DIR, folder, { recursive: true });
  await writeFile(join(folder, "99_more.sql"), sql);
  return folder;
}

test("each kind of difference is found, and the draft leaves only the rows to be added by hand", async () => {
  const row = "insert into internal.retention values ('public.notes')";
  const changed = await schemasWith([...Object.values(CHANGES), row].join(";\n"));
  const mistaken = await schemasWith("select 1;\nselect from nowhere;");

  await withThrowawayDatabase(async (url) => {
    const draft = (await schemaDrift(url, changed)).statements.join("\n");
    for (const statement of Object.keys(CHANGES)) expect(draft).toContain(statement);

    await withConnection(url, (database) => database.query(draft));
    expect(await schemaDrift(url, changed)).toEqual({
      statements: [],
      notes: ["In schemas/, internal.retention has the row (public.notes,00:00:00)"],
    });
    await expect(schemaDrift(url, mistaken)).rejects.toThrow('schemas/99_more.sql:2: relation "nowhere"');
  });
});
