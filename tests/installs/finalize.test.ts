import { expect, test } from "vitest";
import { call } from "../support/call.ts";
import { insertLegacyShop } from "../support/legacy.ts";
import { shopify, sql } from "../support/stack.ts";
import { connectedStore, finalize, HANDLE } from "../support/stores.ts";
import { uniqueDomain, uniqueEmail, uniqueShop } from "../support/unique.ts";

async function installedShop(options = {}, token = {}) {
  const shop = await shopify.createShop({ name: uniqueShop(), ...options });
  return { shop, body: { shopify_domain: shop.domain, ...(await shopify.issueToken(shop, token)) } };
}

/** Every row that belongs to a shop's store. */
async function snapshot(shopDomain: string) {
  const tables = [
    "store_domains",
    "store_users",
    "store_shopify_credentials",
    "store_activity",
    "internal.store_claims",
  ];
  const parts = tables.map(
    (table) => `array(select to_jsonb(t) from ${table} t where store_id = s.id order by 1) "${table}"`,
  );
  return sql(`select to_jsonb(s) store, ${parts.join()} from stores s where shopify_domain = $1`, [shopDomain]);
}

test("writes store, owner, licence and sealed credentials", async () => {
  const [domain, primaryDomain, email] = [uniqueDomain(), uniqueDomain(), uniqueEmail()];
  const { shop, body } = await installedShop({ primaryDomain, largeId: true });
  const answer = await finalize({ ...body, domain: `https://www.${domain}/`, owner_email: ` ${email.toUpperCase()} ` });
  expect(answer.body).toEqual({ ok: true, domain, shopify_domain: shop.domain, owner_email: email });

  const [rows] = await snapshot(shop.domain);
  expect(rows.store_domains.map((row) => row.domain).sort()).toEqual([domain, primaryDomain, shop.domain].sort());
  expect(rows.store_users).toMatchObject([{ email, role: "owner", status: "active", user_id: null }]);
  expect(
    await sql`
    select tier, shopify_shop_id::text as id from stores join licenses on user_id = owner_id where domain = ${domain}
  `,
  ).toEqual([{ tier: "starter", id: shop.id }]);
  expect(JSON.stringify(rows)).not.toContain(body.access_token);
  expect(JSON.stringify(rows)).not.toContain(body.refresh_token);
});

test.each(["expiring", "non-expiring"])("repeating it, at once or later, changes nothing (%s)", async (kind) => {
  const { shop, body } = await installedShop({}, { kind });
  const answers = await Promise.all(Array.from({ length: 8 }, () => finalize(body)));
  expect(answers[0].body.claim_token).toMatch(/^[0-9a-f]{64}$/);
  for (const answer of answers) expect(answer.body).toEqual(answers[0].body);

  const before = await snapshot(shop.domain);
  expect(before[0].store_activity.map((row) => row.action).sort()).toEqual(["store.connected", "store.created"]);
  expect((await finalize(body)).body).toEqual(answers[0].body);
  expect(await snapshot(shop.domain)).toEqual(before);
});

test("a replay of an earlier install does not replace a later one", async () => {
  const { shop, body } = await installedShop();
  await finalize(body);
  await finalize({ shop: shop.domain, ...(await shopify.issueToken(shop)) });
  const before = (await snapshot(shop.domain))[0].store_shopify_credentials;
  await finalize(body);
  expect((await snapshot(shop.domain))[0].store_shopify_credentials).toEqual(before);
});

test("a slow install does not replace one that began after it", async () => {
  const { owner: user, shop, domain } = await connectedStore();
  const hold = await shopify.hold(shop, { on: "graphql", when: "after" });
  const slow = finalize({ shop: shop.domain, ...(await shopify.issueToken(shop)) });
  await hold.reached();
  await finalize({ shop: shop.domain, ...(await shopify.issueToken(shop)) });
  await hold.release();
  expect((await slow).status).toBe(200);

  await shopify.expireAccessTokens(shop);
  expect((await call("kustomizer_shopify_metaobject_get", { domain, handle: HANDLE }, { user })).status).toBe(200);
});

test("an uninstall that lands during a first install wins", async () => {
  const { shop, body } = await installedShop();
  const hold = await shopify.hold(shop, { on: "graphql", when: "after" });
  const installing = finalize(body);
  await hold.reached();
  await shopify.uninstall(shop);
  await hold.release();
  expect((await installing).body.reason).toBe("INVALID_SHOPIFY_CREDENTIALS");
  expect(await snapshot(shop.domain)).toEqual([]);
});

test("reconnecting changes neither the canonical domain nor the owner", async () => {
  const { owner, shop, domain } = await connectedStore({ domain: uniqueDomain() });
  const again = {
    shop: shop.domain,
    ...(await shopify.issueToken(shop)),
    domain: uniqueDomain(),
    owner_email: uniqueEmail(),
  };
  expect((await finalize(again)).body).toEqual({
    ok: true,
    domain,
    shopify_domain: shop.domain,
    owner_email: owner.email,
  });
});

test("a shop's alias leads to the store that it already is", async () => {
  const alias = uniqueShop("alias");
  const { shop, domain } = await connectedStore({ shop: { aliases: [alias] } });
  const { body } = await finalize({ shop: alias, ...(await shopify.issueToken(shop)) });
  expect(body).toMatchObject({ domain, shopify_domain: shop.domain });
});

test("naming store A's domain to finalize takes nothing from it", async () => {
  const a = await connectedStore({ domain: uniqueDomain() });
  const before = await snapshot(a.shop.domain);
  for (const domain of [a.domain, a.shop.domain]) {
    const b = await installedShop();
    expect((await finalize({ ...b.body, domain, owner_email: uniqueEmail() })).body.domain).toBe(b.shop.domain);
  }
  expect(await snapshot(a.shop.domain)).toEqual(before);
});

test("nor the name of a shop that has no store yet", async () => {
  const legacyDomain = uniqueDomain();
  await insertLegacyShop({ shopifyDomain: uniqueShop(), allowedDomains: [legacyDomain], ownerEmail: uniqueEmail() });
  for (const domain of [legacyDomain, uniqueShop()]) {
    const { shop, body } = await installedShop();
    expect((await finalize({ ...body, domain })).body.domain).toBe(shop.domain);
  }
});

test("the legacy mapping decides domain and owner, and brings the team", async () => {
  const { shop, body } = await installedShop();
  const [domain, owner, member] = [uniqueDomain(), uniqueEmail("a-owner"), uniqueEmail("b-member")];
  await insertLegacyShop({
    shopifyDomain: `${shop.domain.toUpperCase()}.myshopify.com`,
    allowedDomains: [shop.domain, ` ${domain}. `],
    ownerEmail: owner,
    users: [{ email: member, role: "Reader" }],
  });
  const answer = await finalize({ ...body, domain: uniqueDomain(), owner_email: uniqueEmail() });
  expect(answer.body).toEqual({ ok: true, domain, shopify_domain: shop.domain, owner_email: owner });
  expect(
    await sql`
    select email, role from store_users join stores on id = store_id where domain = ${domain} order by email
  `,
  ).toEqual([
    { email: owner, role: "owner" },
    { email: member, role: "reader" },
  ]);
});

test("a non-expiring token that Shopify refuses is migrated", async () => {
  const { shop, body } = await installedShop({ settings: { refuseNonExpiringTokens: true } }, { kind: "non-expiring" });
  expect((await finalize(body)).status).toBe(200);
  expect((await snapshot(shop.domain))[0].store_shopify_credentials).toMatchObject([{ token_kind: "expiring" }]);
});

test.each([undefined, "wrong"])("needs the finalize secret (%s)", async (secret) => {
  const { shop, body } = await installedShop();
  const headers = secret ? { "x-shopify-oauth-finalize-secret": secret } : {};
  const answer = await call("shopify_oauth_finalize", body, { headers });
  expect([answer.status, answer.body.reason]).toEqual([401, "INVALID_FINALIZE_SECRET"]);
  expect(await shopify.count(shop, "graphql")).toBe(0);
});

test.each([
  ["shopify_domain", (shop: string) => ({ shopify_domain: `${shop}.evil.example` })],
  ["shopify_domain", (shop: string) => ({ shopify_domain: `${shop}@evil.example` })],
  ["shopify_domain", (shop: string) => ({ shopify_domain: `evil.example@${shop}` })],
  ["shopify_domain", () => ({ shopify_domain: "evil.example" })],
  ["shopify_domain", () => ({ shopify_domain: undefined })],
  ["shopify_domain", () => ({ shop: uniqueShop() })],
  ["access_token", () => ({ access_token: "two\nlines" })],
  ["refresh_token", () => ({ refresh_token: undefined })],
  ["expires_in", () => ({ expires_in: "soon" })],
  ["owner_email", () => ({ owner_email: "nobody" })],
])("a bad %s is named, and no request leaves", async (field, change) => {
  const { shop, body } = await installedShop();
  const answer = await finalize({ ...body, ...change(shop.domain) });
  expect([answer.status, answer.body.reason]).toEqual([422, "VALIDATION_ERROR"]);
  expect(answer.body.details.fields.map((each) => each.field)).toEqual([field]);
  expect(await shopify.count(shop, "graphql")).toBe(0);
});

test("another shop's token writes nothing", async () => {
  const [mine, theirs] = [await installedShop(), await installedShop()];
  const answer = await finalize({ ...theirs.body, shopify_domain: mine.shop.domain });
  expect([answer.status, answer.body.reason]).toEqual([422, "INVALID_SHOPIFY_CREDENTIALS"]);
  expect(await snapshot(mine.shop.domain)).toEqual([]);
});
