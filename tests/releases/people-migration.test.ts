// Version 1's own SQL functions make the untidy rows, and today's migrations then have to sort them out.
import { createHash, randomInt, randomUUID } from "node:crypto";
import { afterAll, beforeAll, expect, test } from "vitest";
import { pushMigrationsOf } from "../../scripts/release/push-migrations.ts";
import { recordedReleases } from "../../scripts/release/records.ts";
import { createScratchDatabase } from "../support/scratch-database.ts";

const database = await createScratchDatabase();
const { sql } = database;
afterAll(database.drop);

const at = (name: string) => `${name}@brand.example`;
const shop = (name: string) => `${name}.myshopify.com`;
const hashOf = (text: string) => createHash("sha256").update(text).digest("hex");
const accounts: Record<string, string> = {};

async function signUp(name: string, address = name) {
  accounts[name] = randomUUID();
  await sql`insert into auth.users (id, email, email_confirmed_at, created_at) values (${accounts[name]}, ${at(address)}, now(), now())`;
}
const move = (name: string, address: string) =>
  sql`update auth.users set email = ${at(address)} where id = ${accounts[name]}`;
async function deleteAccount(name: string) {
  await sql`delete from auth.users where id = ${accounts[name]}`;
  delete accounts[name];
}

async function rpc(by: string, name: string, ...values: unknown[]) {
  const caller = { kind: "user", user_id: accounts[by], rate_limit: 1000 };
  const parameters = [caller, ...values].map((_, index) => `$${index + 1}`);
  const [{ answer }] = await sql(`select public.${name}(${parameters}) as answer`, [caller, ...values]);
  expect(answer, JSON.stringify(answer)).toHaveProperty("data");
}

const shopIds: Record<string, number> = {};
async function install(store: string, owner?: string, { shopAddress = `shop-${store}`, aliases = [] } = {}) {
  const [known] = await sql`select id from stores where shopify_domain = ${shop(store)}`;
  shopIds[store] ??= randomInt(2 ** 40);
  const input = {
    id: known?.id ?? randomUUID(),
    source: "oauth",
    shopify_shop_id: shopIds[store],
    shop_domains: [shop(store)],
    shop_email: at(shopAddress),
    domains: [],
    aliases,
    owner_email: owner && at(owner),
    owner_required: false,
    actor_kind: "shopify",
  };
  const grant = {
    hash: randomUUID(),
    sealed_tokens: "v1.key.iv.text",
    token_kind: "non_expiring",
    scopes: [],
    issued_at: new Date(Date.now() + 1),
  };
  await sql`select public.save_store(${input}, ${grant})`;
}

const team = (store: string) => ({ spellings: [shop(store)] });
async function join(store: string, by: string, name: string, { address = name, role = "admin" } = {}) {
  const token = hashOf(randomUUID());
  await rpc(by, "invite_member", team(store), at(address), role, token);
  await rpc(name, "open_invitation", token, true);
}
const remove = (store: string, by: string, address: string) => rpc(by, "remove_member", team(store), at(address));
const transfer = (store: string, by: string, address: string) =>
  rpc(by, "transfer_ownership", team(store), at(address));
const makeKey = (store: string, by: string, name: string) =>
  rpc(by, "create_api_key", [shop(store)], { name, key_hash: hashOf(name), last_four: "abcd", access: "read_write" });

async function makeUntidyRows() {
  for (const name of ["boss", "mover", "gone", "back", "maker", "twice", "agent", "debtor"]) await signUp(name);
  for (const store of ["moved", "deleted", "rejoined", "invited"]) await install(store, "boss");

  await join("moved", "boss", "mover");
  await move("mover", "mover-new");
  await signUp("mover's successor", "mover");

  await join("deleted", "boss", "gone");
  await deleteAccount("gone");
  await signUp("gone's successor", "gone");

  await join("rejoined", "boss", "back");
  await remove("rejoined", "boss", "back");
  await move("back", "returned");
  await join("rejoined", "boss", "back", { address: "returned" });
  await transfer("rejoined", "boss", "returned");
  await transfer("rejoined", "back", "boss");
  await remove("rejoined", "boss", "returned");

  await install("keys", "maker");
  await rpc("maker", "begin_legacy_sync");
  await join("keys", "maker", "boss");
  await move("maker", "maker-between");
  await makeKey("keys", "maker", "between addresses");
  await move("maker", "maker-last");
  await transfer("keys", "maker", "boss");
  await remove("keys", "boss", "maker");
  await makeKey("keys", "boss", "the owner's");

  await install("first", "twice");
  await rpc("twice", "begin_legacy_sync");
  await move("twice", "twice-new");
  await install("second", "twice-new");
  await sql`select internal.set_license(${at("twice-new")}, '{"expires_at": "2020-01-01"}')`;

  await install("lapsed", "debtor");
  await rpc("debtor", "begin_legacy_sync");
  await makeKey("lapsed", "debtor", "a deleted owner's");
  await sql`select internal.set_license(${at("debtor")}, '{"expires_at": "2020-01-01"}')`;
  await signUp("newcomer");
  await install("fresh", "newcomer");
  await rpc("newcomer", "begin_legacy_sync");
  await deleteAccount("debtor");
  await sql`update auth.users set created_at = now() where id = ${accounts.newcomer}`;
  await move("newcomer", "debtor");

  for (const store of ["live", "staging"]) {
    await sql`insert into shops (shopify_domain, owner_email, allowed_domains) values (${shop(store)}, ${at("boss")}, '{brand.example}')`;
    await install(store, "boss", { aliases: ["brand.example"] });
  }

  await rpc("boss", "create_organization", "Agency", "agency");
  await rpc("boss", "invite_member", { slug: "agency" }, at("agent"), "admin", hashOf("agent"));
  await rpc("agent", "open_invitation", hashOf("agent"), true);
  await rpc("boss", "add_organization_store", { slug: "agency" }, [shop("invited")]);
  await join("invited", "agent", "agent", { role: "reader" });
  await rpc("boss", "remove_member", { slug: "agency" }, at("agent"));

  for (const [store, nextOwner] of [
    ["sold", "buyer"],
    ["kept", "boss"],
  ]) {
    await install(store, "boss");
    await sql`select internal.log_activity(id, 'store.redacted', 'shopify') from stores where domain = ${shop(store)}`;
    await install(store, undefined, { shopAddress: nextOwner });
  }
}

/** What each account can open, as "account store role". */
async function access() {
  const lines = [];
  for (const [name, user_id] of Object.entries(accounts)) {
    const caller = { kind: "user", user_id, rate_limit: 1000 };
    const [{ answer }] = await sql`select public.list_connections(${caller}, null) as answer`;
    for (const { domain, role } of answer.data.connections) lines.push(`${name} ${domain.split(".")[0]} ${role}`);
  }
  return lines;
}

let before: string[];
beforeAll(async () => {
  await pushMigrationsOf(recordedReleases()[0], database.url);
  await makeUntidyRows();
  before = await access();
  await database.migrate();
});

const doubts = async () =>
  (await sql`select message from internal.upgrade_doubts`).map(({ message }) => message).join("\n");

test("nobody gains access, and only those lose it whom the release let in wrongly", async () => {
  const after = await access();
  expect(after.filter((line) => !before.includes(line))).toEqual([]);
  expect(before.filter((line) => !after.includes(line)).sort()).toEqual([
    "agent invited reader",
    "back rejoined admin",
    "gone's successor deleted admin",
    "newcomer lapsed owner",
  ]);
  expect(after).toEqual(expect.arrayContaining(["mover moved admin", "twice first owner", "twice second owner"]));
  for (const name of ["agent", "back", "gone"]) expect(await doubts()).toContain(`${at(name)} is no longer`);
});

test("a key ends if its maker is not known to be on the team", async () => {
  expect(await sql`select name from internal.store_api_keys`).toEqual([{ name: "the owner's" }]);
  expect(await doubts()).toContain('"between addresses"');
});

test("an owner under two addresses becomes one person, with the licence that was set", async () => {
  const rows = await sql`
    select distinct email, expires_at < now() as has_expired
    from stores join users on users.id = owner_id join licenses on user_id = owner_id
    where domain in (${shop("first")}, ${shop("second")})`;
  expect(rows).toEqual([{ email: at("twice-new"), has_expired: true }]);
});

test("a store that somebody else installed after a redaction is held", async () => {
  expect(await sql`select shopify_domain from store_shopify_credentials where is_held`).toEqual([
    { shopify_domain: shop("sold") },
  ]);
  expect(await doubts()).toContain(`${shop("sold")} is held`);
});

test("a deleted owner's licence does not pass to the next holder of their address", async () => {
  expect(
    await sql`select expires_at from licenses join stores on owner_id = user_id where domain = ${shop("fresh")}`,
  ).toEqual([{ expires_at: null }]);
  expect(await doubts()).toContain(`The licence of ${at("debtor")} has ended`);
});

test("a name that two legacy shops list still leads to the store that had it", async () => {
  const stores = await sql`
    select shopify_domain from stores where id = internal.resolve_store('{brand.example}')`;
  expect(stores).toEqual([{ shopify_domain: shop("live") }]);
});
