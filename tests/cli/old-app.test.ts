import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { createUser, mailTo } from "../support/accounts.ts";
import { call } from "../support/call.ts";
import { kustomizer } from "../support/cli.ts";
import { contentOf } from "../support/content.ts";
import { connect } from "../support/database.ts";
import { encryptLegacyToken, insertLegacyShop } from "../support/legacy.ts";
import { type PrivateStack, startPrivateStack } from "../support/private-stack.ts";
import { sql as sharedSql, stack } from "../support/stack.ts";
import { outcome } from "../support/teams.ts";
import { uniqueDomain, uniqueEmail, uniqueName, uniqueShop } from "../support/unique.ts";

// The new project. An import reaches every store, so it is a stack of its own.
let own: PrivateStack;
beforeAll(async () => {
  own = await startPrivateStack();
});
afterAll(() => own?.stop());

const USUAL = `
  create type member_role as enum ('owner', 'admin', 'reader', 'designer');
  create table licenses (license_id uuid, tier text, expires_at timestamptz);
  create table users (email text, license_id text, name text, lastname varchar(80));
  create table shops (id bigint, name text, shopify_domain text, allowed_domains text[], owner_email text, created_at timestamptz);
  create table shop_users (shop_id bigint, email text, invited_by text, role member_role, status text, updated_at timestamptz);
  create table shop_credentials (
    shop_id bigint, shopify_domain text, access_token_ciphertext text, access_token_iv text, updated_at timestamptz default now()
  );`;

const UNUSUAL = `
  create table licenses (license_id numeric, tier varchar(20), expires_at date);
  create table users (email text, license_id integer);
  create table shops (id uuid, shopify_domain text, allowed_domains jsonb, owner_email text, created_at timestamp);
  create table shop_users (shop_id text, email text, role text, status text);
  create table shop_credentials (shop_id uuid, access_token_ciphertext bytea, access_token_iv bytea);`;

/** The old app's own database, on another server than the new project's. */
async function oldApp(schema = USUAL) {
  const name = uniqueName("old");
  await sharedSql(`create database "${name}"`);
  const url = new URL(`/${name}`, stack.db_url).href;
  const { sql, pool } = connect(url);
  onTestFinished(async () => {
    await pool.end();
    await sharedSql(`drop database "${name}" with (force)`);
  });
  await sql(schema);
  const insert = (table: string, row: object) =>
    sql(
      `insert into ${table} (${Object.keys(row)}) values (${Object.keys(row).map((_, at) => `$${at + 1}`)})`,
      Object.values(row),
    );
  let lastId = 2n ** 53n;

  return {
    url,
    sql,
    insert,
    /** A shop that has the old app installed, and its owner's licence. */
    async merchant({ tier = "growth", expires_at = "2999-01-01", typed = (text: string) => text } = {}) {
      const [email, id, license_id] = [uniqueEmail("owner"), String(++lastId), crypto.randomUUID()];
      const { shop, ciphertext, iv } = await installedShop(email);
      await insert("licenses", { license_id, tier, expires_at });
      await insert("users", {
        email: typed(email),
        license_id: typed(license_id),
        name: " Store ",
        lastname: "Owner\n",
      });
      await insert("shops", { id, shopify_domain: typed(shop.domain), owner_email: typed(email) });
      await insert("shop_credentials", { shop_id: id, access_token_ciphertext: ciphertext, access_token_iv: iv });
      return { id, email, license_id, shop, domain: shop.domain };
    },
    async import(...flags: string[]) {
      const result = await kustomizer(["legacy", "import", "--from", url, ...flags], { on: own });
      const secrets = [...(await own.shopify.allTokens()), new URL(url).password];
      expect(secrets.filter((secret) => (result.stdout + result.stderr).includes(secret))).toEqual([]);
      return result;
    },
  };
}

async function installedShop(email: string) {
  const shop = await own.shopify.createShop({ name: uniqueShop(), email });
  const { access_token } = await own.shopify.issueToken(shop, { kind: "non-expiring" });
  return { shop, ...encryptLegacyToken(access_token, own.info.env.SHOPIFY_TOKEN_ENCRYPTION_KEY_LEGACY) };
}

const signUp = async (email: string) => ({ user: await createUser({ email, on: own.info }), origin: own.info.url });
const edit = (domain: string, as) => outcome(contentOf(domain, as).save("home", { status: "DRAFT" }));
const storeOf = async (domain: string, as) => (await call("store_get", { domain }, as)).body.store;
const operate = (...args: string[]) => kustomizer(args, { on: own });

/** Every row of every table. */
async function everything(sql) {
  const tables = await sql`
    select schemaname || '.' || tablename as name from pg_tables where schemaname in ('public', 'internal') order by 1`;
  return Promise.all(tables.map(({ name }) => sql(`select each::text from ${name} as each order by 1`)));
}

test("an old app with untidy rows moves into a new project, and its merchants edit with their own licences", async () => {
  const old = await oldApp();
  const paid = await old.merchant({ tier: " Enterprise", typed: (text) => ` ${text.toUpperCase()} ` });
  const lapsed = await old.merchant({ expires_at: "2020-01-01" });
  const renewed = await old.merchant({ expires_at: "2020-01-01" });
  const odd = await old.merchant({ tier: "gold", expires_at: null });
  const unlicensed = await old.merchant();
  const [alias, admin, designer, second] = [
    uniqueDomain(),
    uniqueEmail("admin"),
    uniqueEmail("designer"),
    crypto.randomUUID(),
  ];
  await old.sql`update shops set name = 'Atelier', allowed_domains = ${[null, `https://www.${alias}/`]} where id = ${paid.id}`;
  await old.sql`delete from licenses where license_id = ${unlicensed.license_id}`;
  await old.insert("licenses", { license_id: second, tier: "starter", expires_at: "2998-01-01" });
  await old.insert("users", { email: renewed.email, license_id: second });
  await old.insert("users", { email: admin, name: "Team", lastname: "Admin" });
  await old.insert("users", { email: "nobody" });
  await old.insert("licenses", { license_id: "00000000-0000-0000-0000-000000000000", tier: "growth" });
  await old.insert("shop_users", { shop_id: paid.id, email: `Admin <${admin}>`, role: "admin", status: "Active" });
  await old.insert("shop_users", { shop_id: paid.id, email: designer, role: "designer", status: "active" });
  await old.insert("shop_users", { shop_id: paid.id, email: "n/a", role: "admin", status: "active" });
  await old.insert("shop_users", { shop_id: 404, email: admin, role: "admin", status: "active" });
  await old.insert("shops", { id: 1, name: "Nameless" });
  await old.insert("shops", { id: 2, shopify_domain: "ownerless" });
  await old.insert("shop_credentials", {
    shop_id: 404,
    shopify_domain: "gone",
    access_token_ciphertext: "AA",
    access_token_iv: "AA",
  });
  await old.insert("shop_credentials", { shop_id: 2 });

  const [theirs, ours] = [await everything(old.sql), await everything(own.sql)];
  const dryRun = await old.import("--dry-run", "--json");
  expect(await everything(own.sql)).toEqual(ours);
  const { code, json, stderr } = await old.import("--json");
  expect(await everything(old.sql)).toEqual(theirs);
  expect(dryRun.json).toEqual({ ...json, dry_run: true });
  expect(stderr).toMatch(/Read 7 rows of shops.*Went through 7 shops/s);
  expect({ code, ...json }).toMatchObject({ code: 0, shops: 7, imported: 5, missing: 1, licenses: { imported: 4 } });
  expect(json.problems).toEqual([
    { shop: "Nameless", problem: "NO_SHOPIFY_DOMAIN" },
    { shop: "ownerless.myshopify.com", problem: "NO_OWNER" },
    { shop: unlicensed.domain, problem: "NO_LICENSE" },
  ]);
  expect(json.rows.map(({ table, row, message }) => `${table} ${row}: ${message}`)).toEqual([
    `shop_users shop_id="${paid.id}" email="${designer}": The role "designer" is taken as reader.`,
    `shop_users shop_id="${paid.id}" email="n/a": This is no email address. It is left out.`,
    `shop_users shop_id="404" email="${admin}": No one shop has this id. It is left out.`,
    'shop_credentials shop_id="404" shopify_domain="gone": No one shop has this id or this name. It is left out.',
    'shop_credentials shop_id="2" shopify_domain=null: Its ciphertext or its IV is empty. It is left out.',
    `licenses license_id="${odd.license_id}": The tier "gold" is taken as starter, with its own expiry.`,
    expect.stringMatching(`^users email="${unlicensed.email}".*No licence that can be read`),
    'users email="nobody" license_id=null: This is no email address. It is left out.',
    expect.stringMatching(/^licenses license_id="0{8}.*No user has it/),
  ]);

  expect(await own.shopify.count(paid.shop, "migration")).toBe(0);
  expect((await operate("tokens", "migrate", "--json")).json).toMatchObject({ migrated: 5, remaining: 0 });
  await own.shopify.configure(paid.shop, { refuseNonExpiringTokens: true });

  const owner = await signUp(paid.email);
  expect(await edit(alias, owner)).toBe("200");
  expect(await storeOf(alias, owner)).toMatchObject({
    name: "Atelier",
    token_kind: "expiring",
    license: { active: true, tier: "enterprise", expiresAt: "2999-01-01T00:00:00+00:00" },
  });
  expect((await call("team_list", { domain: alias }, owner)).body.members).toMatchObject([
    { email: paid.email, name: "Store Owner" },
    { email: admin, name: "Team Admin", role: "admin" },
    { email: designer, role: "reader" },
  ]);
  expect(await edit(alias, await signUp(admin))).toBe("200");
  expect(await edit(lapsed.domain, await signUp(lapsed.email))).toBe("403 LICENSE_EXPIRED");
  // With no account, in Shopify's admin.
  for (const { shop, domain } of [renewed, odd]) {
    expect(await edit(domain, { user: { token: await own.shopify.idToken(shop) }, origin: own.info.url })).toBe("200");
  }
  expect(await mailTo(renewed.email, own.info)).toEqual([]);

  const again = await old.import();
  expect(again.stdout).toMatch(
    /Tokens imported +0\nConnected already +5\n.*Licences imported +0\nImported before +4\n/s,
  );
  expect(again.stdout).toContain('email="n/a": This is no email address.');
});

test("repeating it brings what is new in the old app, and undoes nothing that was done here", async () => {
  const old = await oldApp();
  const merchants = [];
  for (let count = 0; count < 6; count++) merchants.push(await old.merchant());
  const [managed, extended, overruled, redacted, deleted, left] = merchants;
  const [member, alias] = [uniqueEmail("member"), uniqueDomain()];
  await old.insert("shop_users", { shop_id: managed.id, email: member, role: "admin", status: "active" });
  await old.sql`update shops set allowed_domains = ${[alias]} where id = ${managed.id}`;
  await old.import();

  const { domain } = managed;
  const owner = await signUp(managed.email);
  const changes = {
    remove_store_user: { email: member },
    store_domain_remove: { alias },
    store_rename: { name: "Ours" },
    account_rename: { name: "My own" },
    store_disconnect: {},
  };
  for (const [name, body] of Object.entries(changes))
    expect(await outcome(call(name, { domain, ...body }, owner))).toBe("200");
  await operate("license", "set", overruled.email, "--expires", "2020-01-01");
  await own.shopify.uninstall(redacted.shop);
  await own.shopify.sendWebhook(redacted.shop, "shop/redact");
  await operate("store", "delete", deleted.domain, "--yes");
  await own.sql`delete from auth.users where id = ${(await signUp(left.email)).user.id}`;

  await old.sql`update licenses set expires_at = '3000-01-01'`;
  await old.sql`update shop_credentials set updated_at = now() where shop_id = ${managed.id}`;
  await old.sql`update shop_users set updated_at = now()`;
  const added = await old.merchant();
  const { json } = await old.import("--json");
  expect(json).toMatchObject({ imported: 1, licenses: { overruled: 1, deleted: 1 } });

  expect(await storeOf(domain, owner)).toMatchObject({ name: "Ours", connected: false, domains: [domain] });
  expect((await call("team_list", { domain }, owner)).body.members).toMatchObject([{ name: "My own" }]);
  expect((await storeOf(extended.domain, await signUp(extended.email))).license.expiresAt).toMatch(/^3000/);
  expect(await edit(overruled.domain, await signUp(overruled.email))).toBe("403 LICENSE_EXPIRED");
  expect(
    await own.sql`select from shop_credentials where shop_id = any (internal.legacy_row_ids(${redacted.domain}))`,
  ).toEqual([]);
  expect(await edit(added.domain, await signUp(added.email))).toBe("200");
  for (const { email, domain } of [deleted, left]) {
    const person = await signUp(email);
    await call("sync_owner_stores_from_legacy", {}, person);
    expect(await edit(domain, person)).toBe("404 STORE_NOT_FOUND");
  }
  expect(
    (await operate("license", "set", left.email, "--tier", "starter", "--json")).json.license.expiresAt,
  ).toBeNull();
});

test("columns of other types are read, missing ones are done without, and rows that were here stay", async () => {
  const [old, email, alias, id] = [await oldApp(UNUSUAL), uniqueEmail("owner"), uniqueDomain(), crypto.randomUUID()];
  const { shop, ciphertext, iv } = await installedShop(email);
  const [later, admin, here] = [uniqueEmail("later"), uniqueEmail("admin"), uniqueShop()];
  await old.insert("licenses", { license_id: "7.0", tier: "growth", expires_at: "2999-06-30" });
  await old.insert("users", { email, license_id: 7 });
  await old.insert("shops", {
    id: "00000000-0000-0000-0000-000000000000",
    shopify_domain: shop.name,
    owner_email: later,
    created_at: "2024-01-01",
  });
  await old.insert("shops", {
    id: crypto.randomUUID(),
    shopify_domain: shop.name,
    owner_email: uniqueEmail("undated"),
  });
  await old.insert("shops", {
    id,
    shopify_domain: shop.domain,
    allowed_domains: JSON.stringify([alias]),
    owner_email: email,
    created_at: "2023-01-01",
  });
  await old.insert("shop_users", { shop_id: id.toUpperCase(), email: admin, role: "admin", status: "active" });
  const bytes = (text: string) => Buffer.from(text, "base64");
  await old.insert("shop_credentials", {
    shop_id: id,
    access_token_ciphertext: bytes(ciphertext),
    access_token_iv: bytes(iv),
  });
  await insertLegacyShop({ shopifyDomain: here, ownerEmail: email }, own.pool);

  expect((await old.import("--json")).json).toMatchObject({
    shops: 2,
    imported: 1,
    missing: 1,
    problems: [],
    rows: [],
  });
  expect(await storeOf(alias, await signUp(admin))).toMatchObject({
    owner_email: email,
    connected: true,
    license: { tier: "growth", expiresAt: "2999-06-30T23:59:59+00:00" },
  });
});

test("a removal that has no time still counts against a dated membership", async () => {
  const [old, email] = [await oldApp(), uniqueEmail("removed")];
  const { id: shop_id, domain } = await old.merchant();
  await old.insert("shop_users", { shop_id, email, role: "admin", status: "active", updated_at: "2024-01-01" });
  await old.insert("shop_users", { shop_id, email, role: "admin", status: "removed" });
  await old.import();
  expect(await edit(domain, await signUp(email))).toBe("403 MEMBER_NOT_ACTIVE");
});

test("a source that is wrong, or only partly readable, changes nothing and says why", async () => {
  const old = await oldApp();
  await old.merchant();
  const before = await everything(own.sql);
  const from = (url: string) => operate("legacy", "import", "--from", url);
  const password = uniqueName("secret");

  expect(await from(`https://user:${password}@old.example`)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("from must be a postgresql:// URL"),
  });
  expect(await from("")).toMatchObject({ code: 2 });
  const wrong = await from(Object.assign(new URL(old.url), { password }).href);
  expect(wrong).toMatchObject({ code: 1, stderr: expect.stringMatching(/Cannot connect.*Check --from/) });
  expect(wrong.stderr).not.toContain(password);
  expect((await from(own.info.db_url)).stderr).toContain(
    "not the old app's database: users has no license_id; licenses has no license_id",
  );

  const reader = uniqueName("reader");
  await old.sql(`
    create role "${reader}" login password '${password}'; grant select on all tables in schema public to "${reader}";
    alter table licenses enable row level security`);
  const partly = await from(Object.assign(new URL(old.url), { username: reader, password }).href);
  expect(partly).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/Cannot read all of licenses.*row-level security/),
  });

  await old.sql`drop table users`;
  expect((await from(old.url)).stderr).toContain("there is no table users");
  expect(await everything(own.sql)).toEqual(before);
});

test("a closed or frozen shop does not keep the import from finishing, and its token comes once it reopens", async () => {
  const old = await oldApp();
  const [closed, frozen, silent] = [await old.merchant(), await old.merchant(), await old.merchant()];
  await own.shopify.configure(closed.shop, { status: "closed" });
  await own.shopify.configure(frozen.shop, { status: "frozen" });
  await own.shopify.addFault(silent.shop, { on: "graphql", kind: "gateway-error", times: "until-cleared" });
  const shut = [closed, frozen].map(({ domain }) => ({ shop: domain, problem: "SHOP_UNAVAILABLE" }));

  const first = await old.import("--json");
  expect(first.code).toBe(1);
  expect(first.json.problems).toEqual(
    expect.arrayContaining([...shut, { shop: silent.domain, problem: "unverified" }]),
  );

  await own.shopify.clearFaults(silent.shop);
  expect((await old.import()).code).toBe(0);

  await own.shopify.configure(frozen.shop, { status: "open" });
  await old.import();
  expect(await storeOf(frozen.domain, await signUp(frozen.email))).toMatchObject({ connected: true });
});

test("licences follow people who change their address, before an import or after it", async () => {
  const old = await oldApp();
  const lapsed = () => old.merchant({ tier: "starter", expires_at: "2020-01-01" });
  const [early, earlyPaid, late, latePaid] = [
    await lapsed(),
    await old.merchant(),
    await lapsed(),
    await old.merchant(),
  ];
  const [robbed, gone] = [await old.merchant(), await old.merchant()];
  async function move({ email }, to: string) {
    const person = await signUp(email);
    await own.sql`update auth.users set email = ${to} where id = ${person.user.id}`;
    return person;
  }
  const people = [await move(early, earlyPaid.email), await move(robbed, uniqueEmail())];
  await own.sql`delete from auth.users where id = ${(await signUp(gone.email)).user.id}`;
  const strangers = [await signUp(robbed.email), await signUp(gone.email)];
  expect((await old.import("--json")).json.licenses).toMatchObject({ deleted: 1, overruled: 0 });
  people.push(await move(late, latePaid.email));

  await old.sql`update licenses set expires_at = '2021-01-01' where expires_at < now()`;
  expect((await old.import("--json")).json.licenses.overruled).toBe(0);
  for (const [at, { domain }] of [early, robbed, late].entries()) {
    expect(await storeOf(domain, people[at])).toMatchObject({
      role: "owner",
      license: { active: true, tier: "growth" },
    });
  }
  for (const [at, { domain, email }] of [robbed, gone].entries()) {
    expect(await edit(domain, strangers[at])).toBe("404 STORE_NOT_FOUND");
    expect(await own.sql`select from licenses where user_id = internal.person_at(${email})`).toEqual([]);
  }
});
