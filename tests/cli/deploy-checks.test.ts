import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { checkDatabase } from "../../cli/deploy/check-database.ts";
import { namesTakenBy } from "../../cli/deploy/migration-names.ts";
import { existingNames } from "../../cli/deploy/name-clashes.ts";
import { accessRulesOf } from "../../cli/doctor/access-rules.ts";
import { migrationFiles } from "../../cli/doctor/migrations.ts";
import { Database } from "../../cli/target/database.ts";
import { MIGRATIONS_DIR } from "../../local/project-paths.ts";
import { kustomizer, settingsFile } from "../support/cli.ts";
import { sql, stack } from "../support/stack.ts";
import { uniqueName } from "../support/unique.ts";
import { createHostedDatabase } from "./fixtures/hosted-database.ts";
import { REF, startManagementApi } from "./fixtures/management-api.ts";

const ADOPTED = `
  create type member_kind as enum ('owner', 'admin');
  create table shops (
    id serial primary key, name text, shopify_domain varchar(255), allowed_domains varchar[], owner_email text,
    created_at timestamp, updated_at timestamptz);
  create table shop_users (
    shop_id bigint references shops, email text, invited_by uuid, role member_kind, status text,
    created_at timestamptz, updated_at timestamptz);
  create table shop_credentials (
    shop_id bigint, shopify_domain text, access_token_ciphertext text, access_token_iv text,
    last_validated_at timestamptz, created_at timestamptz, updated_at timestamptz);
  create view v_legacy_stores as select shopify_domain from shops;`;
/** With RLS on and no policy, the grants that an older project gives by default let nobody in. */
const CLOSED = `
  alter table shops enable row level security;
  alter table shop_users enable row level security;
  alter table shop_credentials enable row level security;
  revoke all on v_legacy_stores from anon, authenticated;`;
const OLD_LICENSES = `
  create table licenses (license_id text primary key, tier text, expires_at timestamptz);
  create table users (email text primary key, license_id text references licenses, name text, lastname text);`;
const HISTORY = "supabase_migrations.schema_migrations";
const CREATE_HISTORY = `create table if not exists ${HISTORY} (version text primary key, statements text[], name text);`;

const migrationText = (file: string) => readFile(join(MIGRATIONS_DIR, file), "utf8");

async function withDatabase(url: string, work: (database: Database) => Promise<unknown>) {
  const database = new Database({ SUPABASE_DB_URL: url });
  return work(database).finally(() => database.close());
}

/** Empty if the database is fit. */
const refusalOf = ({ url }) =>
  withDatabase(url, checkDatabase).then(
    () => "",
    ({ message }) => message,
  );
const problemsOf = async (project) => (await refusalOf(project)).match(/(?<=^- ).*/gm) ?? [];

test("the old app's project is refused with every reason and the way on, and nothing changes", async () => {
  await using project = await createHostedDatabase();
  await using api = await startManagementApi();
  await project.sql(`${ADOPTED} ${CLOSED} ${OLD_LICENSES} ${CREATE_HISTORY}
    create policy own on shops for select to authenticated using (true);
    insert into ${HISTORY} (version) values ('20240101000000')`);
  const before = await withDatabase(project.url, accessRulesOf);

  const file = await settingsFile({ ...stack.env, SUPABASE_DB_URL: project.url });
  const args = ["deploy", "--settings", file, "--project-ref", REF, "--yes", "--json"];
  const { code, json } = await kustomizer(args, { env: api.env });
  expect([code, ...json.message.split("\n")]).toEqual([
    1,
    "This database is not fit for a deploy:",
    "- It has migrations that this version lacks: 20240101000000.",
    expect.stringContaining("- The table public.licenses is there already"),
    expect.stringContaining("- The table public.users is there already"),
    "- The old app would lose the access that it has to public.shops as authenticated.",
    expect.stringContaining("Make a new Supabase project"),
    expect.stringMatching(/`kustomizer legacy import --from <Postgres URL>`.*docs\/legacy\.md/),
    "Nothing was deployed.",
  ]);
  expect(api.writes).toEqual([]);
  expect(await withDatabase(project.url, accessRulesOf)).toEqual(before);
  expect(await project.sql(`select version from ${HISTORY}`)).toHaveLength(1);
});

test("tables that the migrations can adopt pass, with other column types too, and the migrations do apply", async () => {
  await using project = await createHostedDatabase();
  await project.sql(`${ADOPTED} ${CLOSED} create table notes (id integer primary key)`);
  expect(await refusalOf(project)).toBe("");
  await project.migrate();
  expect(await refusalOf(project)).toBe("");
});

test("a deploy that stopped after any migration can go on, and every name that they take is read from them", async () => {
  await using project = await createHostedDatabase();
  await project.sql(CREATE_HISTORY);
  for (const file of await migrationFiles()) {
    expect(await refusalOf(project), file).toBe("");
    await project.sql(await migrationText(file));
    await project.sql(`insert into ${HISTORY} (version) values ('${file.split("_")[0]}')`);
  }

  const taken = namesTakenBy((await Promise.all((await migrationFiles()).map(migrationText))).join("\n"));
  const existing = await withDatabase(project.url, (database) => existingNames(database, ["public", "internal"]));
  // A constraint's name is its table's own, and Postgres finds a free one for a key or a sequence.
  const chosen = existing
    .filter(({ kind, name }) => kind !== "constraint" && !/(_(p?key|excl|idx|seq)\d*|^public)$/.test(name))
    .map(({ name }) => name);
  expect(chosen).toEqual(expect.arrayContaining(["public.users", "kustomizer_account_deleted on auth.users"]));
  expect(chosen.filter((name) => !taken.includes(name))).toEqual([]);

  await project.sql(`insert into ${HISTORY} (version) values ('99990101000000')`);
  expect(await refusalOf(project)).toMatch(/lacks: 99990101000000\.\nKustomizer runs here already/);
});

test("each kind of name that clashes is given", async () => {
  await using project = await createHostedDatabase();
  await project.sql(`
    create schema internal;
    create view stores as select 1 as id;
    create type member_role as enum ('x');
    create domain organizations as text;
    create function ping(integer) returns integer language sql return 1;
    create function note() returns trigger language plpgsql as 'begin return new; end';
    create trigger kustomizer_account_changed after insert on auth.users for each row execute function note();
    create trigger unrelated after insert on auth.users for each row execute function note();
    create table store_users (email text primary key);
    create index users_by_email on store_users (email);
    alter table store_users rename to renamed_out_of_the_way`);
  expect((await problemsOf(project)).map((line) => /^The (.*) is there already/.exec(line)?.[1]).sort()).toEqual([
    "function public.ping()",
    "index public.store_users_pkey",
    "index public.users_by_email",
    "schema internal",
    "trigger kustomizer_account_changed on auth.users",
    "type public.member_role",
    "type public.organizations",
    "view public.stores",
  ]);
  expect(await refusalOf(project)).not.toContain("legacy import");
});

test("each way in which the old app would lose access is given", async () => {
  const role = `"${uniqueName("old_app")}"`;
  await sql(`create role ${role}`);
  onTestFinished(() => sql(`drop role ${role}`));
  await using project = await createHostedDatabase();
  const losses = async (change: string) => {
    await project.sql(`drop view if exists v_legacy_stores; drop table if exists shops, shop_users, shop_credentials;
      drop type if exists member_kind; ${ADOPTED} ${CLOSED} ${change}`);
    return (await problemsOf(project)).map((line) =>
      line.replace(/.* has to public\./, "").replace(role.slice(1, -1), "other"),
    );
  };
  const policy = `create policy all_rows on shops to ${role} using (true);`;

  expect(await losses("alter table shop_users disable row level security")).toEqual([
    "shop_users as anon, authenticated.",
  ]);
  expect(await losses("create policy anyone on shops using (true)")).toEqual(["shops as anon, authenticated."]);
  expect(await losses("grant select on v_legacy_stores to public")).toEqual(["v_legacy_stores as public."]);
  expect(await losses("grant select (shopify_domain) on v_legacy_stores to anon")).toEqual([
    "v_legacy_stores as anon.",
  ]);
  expect(await losses(`${policy} grant insert on shops to ${role}`)).toEqual(["shops as other."]);
  expect(await losses(`${policy} grant select on shops to ${role}`)).toEqual([]);
  expect(
    await losses(`alter table shops disable row level security; revoke all on shops from anon, authenticated;
      grant select on shops to ${role}`),
  ).toEqual(["shops as other."]);
});

test("old tables that the migrations could not take over are given", async () => {
  await using project = await createHostedDatabase();
  await project.sql(`${ADOPTED} ${CLOSED}
    alter table shops alter allowed_domains type jsonb using null, drop owner_email;
    create table v_legacy_store_users ();
    alter table v_legacy_store_users enable row level security`);
  await project.asSuperuser("alter table shop_credentials owner to supabase_admin");
  expect((await problemsOf(project)).sort()).toEqual([
    "public.shop_credentials belongs to supabase_admin, so postgres cannot alter it.",
    "public.shops has no column owner_email.",
    "public.shops.allowed_domains is jsonb, and not text[].",
    "public.v_legacy_store_users is not a view.",
  ]);
});

test("Postgres 15 is refused", async () => {
  await using project = await createHostedDatabase();
  // Only Postgres 17 is installed, so this one is made to give another version.
  await project.sql(`
    create schema older;
    create function older.current_setting(text) returns text language sql
      return case $1 when 'server_version_num' then '150008' else pg_catalog.current_setting($1) end;
    alter role postgres in database "${new URL(project.url).pathname.slice(1)}" set search_path = older, pg_catalog`);
  expect(await refusalOf(project)).toMatch(/runs Postgres 15, and Kustomizer needs 17\.\nMake a new Supabase project/);
});
