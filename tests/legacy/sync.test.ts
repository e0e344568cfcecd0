import { randomBytes } from "node:crypto";
import { expect, test } from "vitest";
import { MAX_SHOPS } from "../../supabase/functions/_shared/legacy/sync-owner.ts";
import { createUser, moveAddress } from "../support/accounts.ts";
import { call } from "../support/call.ts";
import { insertLegacyShop } from "../support/legacy.ts";
import { shopify, sql, stack } from "../support/stack.ts";
import { connectedStore, finalize, HANDLE } from "../support/stores.ts";
import { uniqueDomain, uniqueEmail, uniqueName, uniqueShop } from "../support/unique.ts";

const sync = async (user) => (await call("sync_owner_stores_from_legacy", undefined, { user })).body;
const read = (domain: string, user) => call("kustomizer_shopify_metaobject_get", { domain, handle: HANDLE }, { user });

async function legacyShop(owner: { email: string }, rows = {}) {
  const shop = await shopify.createShop({ name: uniqueShop() });
  const { access_token: accessToken } = await shopify.issueToken(shop, { kind: "non-expiring" });
  const id = await insertLegacyShop({ shopifyDomain: shop.domain, ownerEmail: owner.email, accessToken, ...rows });
  return { ...shop, accessToken, legacyId: id };
}

async function teamOf(shopDomain: string) {
  const rows = await sql`
    select email, role || ' ' || status as standing from store_users join stores on id = store_id
    where shopify_domain = ${shopDomain}`;
  return Object.fromEntries(rows.map(({ email, standing }) => [email, standing]));
}

test("imports aliases, team and token from rows as people typed them", async () => {
  const [user, domain, alias] = [await createUser(), uniqueDomain(), uniqueDomain()];
  const [admin, second, odd, twice] = [1, 2, 3, 4].map(() => uniqueEmail());
  const shop = await legacyShop(user, {
    name: "  The\tshop ",
    allowedDomains: [
      "",
      null,
      "localhost",
      "not a domain",
      `HTTP://www.${domain}:80/x`,
      domain,
      `${alias}.`,
      uniqueShop(),
    ],
    users: [
      { email: ` ${admin.toUpperCase()} `, role: " Admin ", status: "ACTIVE" },
      { email: second, role: "owner" },
      { email: odd, role: "editor", status: null },
      { email: twice, role: "admin" },
      { email: twice, role: "admin", status: "removed" },
      { email: user.email, role: "reader", status: "removed" },
      { email: null },
      { email: "no address" },
    ],
  });
  expect(await sync(user)).toMatchObject({ synced: 1, credentials_synced: 1, stores: [{ domain }], skipped: [] });

  const { store } = (await call("store_get", { domain: alias }, { user })).body;
  expect(store).toMatchObject({
    name: "The shop",
    domains: [domain, alias, shop.domain].sort(),
    token_kind: "non_expiring",
  });
  expect(await teamOf(shop.domain)).toEqual({
    [user.email]: "owner active",
    [admin]: "admin active",
    [second]: "admin active",
    [odd]: "reader pending",
    [twice]: "admin removed",
  });
  expect(await shopify.count(shop, "migration")).toBe(0);
});

test("says what became of each shop, and one bad row stops no other", async () => {
  const user = await createUser();
  const good = await legacyShop(user, { key: stack.env.SHOPIFY_TOKEN_ENCRYPTION_KEY });
  const missing = await legacyShop(user, { accessToken: undefined });
  const unreadable = await legacyShop(user, { key: randomBytes(32).toString("hex") });
  const garbled = await legacyShop(user);
  await sql`update shop_credentials set access_token_iv = '???' where shop_id = ${garbled.legacyId}`;
  const rejected = await legacyShop(user, { accessToken: uniqueName("dead") });
  const unverified = await legacyShop(user);
  await shopify.addFault(unverified, { on: "graphql", kind: "gateway-error", times: "until-cleared" });
  const nameless = uniqueDomain();
  await insertLegacyShop({ shopifyDomain: "evil.example", allowedDomains: [nameless], ownerEmail: user.email });

  const answer = await sync(user);
  expect(Object.fromEntries(answer.stores.map((store) => [store.domain, store.credentials]))).toEqual({
    [good.domain]: "imported",
    [missing.domain]: "missing",
    [unreadable.domain]: "unreadable",
    [garbled.domain]: "unreadable",
    [rejected.domain]: "rejected",
    [unverified.domain]: "unverified",
  });
  expect(answer).toMatchObject({
    synced: 6,
    credentials_synced: 1,
    skipped: [{ domain: nameless, reason: "NO_SHOPIFY_DOMAIN" }],
  });

  await shopify.clearFaults(unverified);
  expect(await sync(user)).toMatchObject({ synced: 6, credentials_synced: 1 });
  expect((await read(unverified.domain, user)).status).toBe(200);
});

test("a shop that was entered twice is one store, with whichever token works", async () => {
  const [user, first, second] = [await createUser(), uniqueDomain(), uniqueDomain()];
  const shop = await legacyShop(user, { allowedDomains: [first] });
  const again = {
    shopifyDomain: shop.name,
    allowedDomains: [second],
    ownerEmail: null,
    accessToken: uniqueName("dead"),
  };
  await insertLegacyShop(again);
  expect((await sync(user)).stores).toMatchObject([{ domain: first, credentials: "imported" }]);
  expect((await read(second, user)).status).toBe(200);
});

test("an owner is found however their address was pasted", async () => {
  const user = await createUser();
  const typed = [`The Owner <${user.email}>`, `${user.email}\u200b`, `${user.email};`, `mailto:${user.email}`];
  await Promise.all(typed.map((email) => legacyShop({ email })));
  expect(await sync(user)).toMatchObject({ synced: typed.length, skipped: [] });
});

test("an owner may be named only in the team, and other members import nothing", async () => {
  const [user, admin] = [await createUser(), await createUser()];
  const shop = await legacyShop(
    { email: null },
    { users: [{ email: user.email, role: "OWNER" }, { email: admin.email }] },
  );
  expect(await sync(admin)).toMatchObject({ synced: 0, skipped: [] });
  expect((await sync(user)).stores).toMatchObject([{ domain: shop.domain, source: "v_legacy_store_users" }]);
  expect((await read(shop.domain, admin)).status).toBe(200);
});

test("never takes a store from another owner, nor adds to it", async () => {
  const [user, alias] = [await createUser(), uniqueDomain()];
  const { shop, owner } = await connectedStore();
  await insertLegacyShop({
    shopifyDomain: shop.domain,
    allowedDomains: [alias],
    ownerEmail: user.email,
    users: [{ email: uniqueEmail() }],
  });
  const coOwned = await legacyShop({ email: uniqueEmail() }, { users: [{ email: user.email, role: "owner" }] });
  const answer = await sync(user);
  expect(answer.stores).toEqual([]);
  expect(answer.skipped).toEqual(
    expect.arrayContaining([alias, coOwned.domain].map((domain) => ({ domain, reason: "OWNED_BY_ANOTHER" }))),
  );
  expect(await teamOf(shop.domain)).toEqual({ [owner.email]: "owner active" });
  expect(await sql`select from store_domains where domain = ${alias}`).toEqual([]);
});

test("a domain that another store holds stays its canonical one, and works for the callers of each", async () => {
  const [user, { domain, owner }] = [await createUser(), await connectedStore({ domain: uniqueDomain() })];
  const shop = await legacyShop(user, { allowedDomains: [domain] });
  expect((await sync(user)).stores).toMatchObject([{ domain: shop.domain }]);
  const leadsTo = async (user) => (await call("kustomizer_auth", { domain }, { user })).body.domain;
  expect([await leadsTo(user), await leadsTo(owner)]).toEqual([shop.domain, domain]);
});

test("a removed member stays removed", async () => {
  const [user, member] = [await createUser(), uniqueEmail()];
  const shop = await legacyShop(user, { users: [{ email: member }] });
  await sync(user);
  await sql`update store_users set status = 'removed' where email = ${member}`;
  await sync(user);
  await finalize({ shop: shop.domain, ...(await shopify.issueToken(shop)) });
  expect((await teamOf(shop.domain))[member]).toBe("admin removed");
});

test("the token of a newer install stays", async () => {
  const user = await createUser();
  const shop = await legacyShop(user);
  const hold = await shopify.hold(shop, { on: "graphql", when: "after" });
  const overtaken = sync(user);
  await hold.reached();
  await finalize({ shop: shop.domain, ...(await shopify.issueToken(shop)) });
  await hold.release();
  expect((await overtaken).stores).toMatchObject([{ credentials: "kept" }]);
  expect((await sync(user)).stores).toMatchObject([{ credentials: "kept" }]);
  expect((await call("store_get", { domain: shop.domain }, { user })).body.store.token_kind).toBe("expiring");
});

test.each([
  ["an uninstall", "rejected", (shop) => shopify.uninstall(shop)],
  [
    "an uninstall webhook, though the token still works",
    "outdated",
    (shop) => shopify.sendWebhook(shop, "app/uninstalled"),
  ],
  [
    "the owner's disconnection",
    "outdated",
    (shop, user) => call("store_disconnect", { domain: shop.domain }, { user }),
  ],
])("a store does not come back after %s", async (_event, credentials, disconnect) => {
  const user = await createUser();
  const shop = await legacyShop(user);
  await sync(user);
  await disconnect(shop, user);
  expect((await sync(user)).stores).toMatchObject([{ credentials }]);
  expect((await read(shop.domain, user)).body.reason).toBe("SHOPIFY_CREDENTIALS_NOT_FOUND");
});

test("an uninstall that lands during the first import wins", async () => {
  const user = await createUser();
  const shop = await legacyShop(user);
  const hold = await shopify.hold(shop, { on: "graphql", when: "after" });
  const syncing = sync(user);
  await hold.reached();
  await shopify.uninstall(shop);
  await hold.release();
  expect((await syncing).stores).toMatchObject([{ credentials: "outdated" }]);
});

test("a token that Shopify refuses as non-expiring is imported and migrated", async () => {
  const user = await createUser();
  const shop = await legacyShop(user);
  await shopify.configure(shop, { refuseNonExpiringTokens: true });
  expect((await sync(user)).credentials_synced).toBe(1);
  expect(
    await sql`
    select token_kind, shopify_shop_id::text as id from store_shopify_credentials join stores on id = store_id
    where domain = ${shop.domain}`,
  ).toEqual([{ token_kind: "expiring", id: shop.id }]);
});

test("syncs at once import each shop once", async () => {
  const user = await createUser();
  const shared = [uniqueDomain(), uniqueDomain()];
  await Promise.all(
    [0, 1, 2, 3, 4, 5].map((n) => legacyShop(user, { allowedDomains: n % 2 ? shared : shared.toReversed() })),
  );
  const answers = await Promise.all([1, 2, 3].map(() => sync(user)));
  expect(answers.map(({ synced, skipped }) => [synced, skipped])).toEqual([1, 2, 3].map(() => [6, []]));
  expect(answers.reduce((sum, answer) => sum + answer.credentials_synced, 0)).toBe(6);
});

test("needs a confirmed address", async () => {
  const user = await createUser({ confirmed: false });
  const shop = await legacyShop(user);
  expect((await sync(user)).reason).toBe("EMAIL_NOT_CONFIRMED");
  expect(await teamOf(shop.domain)).toEqual({});
});

test("of two rows that name different owners for one shop, the second's owner is an admin", async () => {
  const [first, second] = [await createUser(), await createUser()];
  const { domain } = await legacyShop(first);
  await insertLegacyShop({ shopifyDomain: domain.toUpperCase(), ownerEmail: second.email });
  for (const user of [first, second]) await sync(user);
  expect(await teamOf(domain)).toEqual({ [first.email]: "owner active", [second.email]: "admin active" });
});

test("a row is applied once, so a later sync gives nothing to its address's next holder", async () => {
  const [owner, member] = [await createUser(), await createUser()];
  const { domain } = await legacyShop(owner, { users: [{ email: member.email, role: "admin", status: "active" }] });
  await sync(owner);
  const strangers = [];
  for (const user of [owner, member]) strangers.push(await createUser({ email: await moveAddress(user) }));
  for (const user of [...strangers, owner]) await sync(user);
  expect(await teamOf(domain)).toEqual({ [owner.email]: "owner active", [member.email]: "admin active" });
});

test("one call takes only so many shops, and the next goes on with those that it left", async () => {
  const user = await createUser();
  const prefix = uniqueName("many");
  await sql`
    insert into shops (shopify_domain, owner_email)
    select ${prefix} || n, ${user.email} from generate_series(1, ${MAX_SHOPS + 5}::integer) as n`;
  const sync = async (body = {}) => (await call("sync_owner_stores_from_legacy", body, { user })).body;
  const first = await sync();
  expect(first).toMatchObject({ synced: MAX_SHOPS, skipped: Array(5).fill({ reason: "OUT_OF_TIME" }) });
  const only = first.skipped.map(({ domain }) => domain);

  // A caller who only repeats the call gets to them too.
  expect((await sync()).stores.map(({ domain }) => domain)).toEqual(expect.arrayContaining(only));
  const rest = await sync({ only });
  expect([rest.stores.map(({ domain }) => domain).sort(), rest.skipped]).toEqual([only.sort(), []]);
});
