import { expect, onTestFinished, test } from "vitest";
import { generateKey } from "../../../supabase/functions/_shared/platform/crypto/key-ring.ts";
import { createUser } from "../../support/accounts.ts";
import { withKey } from "../../support/api-keys.ts";
import { call } from "../../support/call.ts";
import { asStaff, newShop, openApp } from "../../support/embedded.ts";
import { insertLegacyShop } from "../../support/legacy.ts";
import { functionsWith, shopify, sql, startFunctions } from "../../support/stack.ts";
import { connectedStore, HANDLE } from "../../support/stores.ts";
import { uniqueDomain, uniqueEmail } from "../../support/unique.ts";

const KEY = /^wk_[0-9a-f]{32}$/;

function read(domain: string, options) {
  return call("kustomizer_shopify_metaobject_get", { domain, handle: HANDLE }, options);
}

function keysOf(shop) {
  return sql`
    select key.name from internal.store_api_keys as key join stores on stores.id = key.store_id
    where shopify_domain = ${shop.domain}`;
}

async function ownerOf(shop) {
  const [owner] = await sql`
    select email from store_users join stores on stores.id = store_id
    where shopify_domain = ${shop.domain} and role = 'owner'`;
  return owner?.email;
}

async function expectRefreshToWork(shop) {
  await shopify.expireAccessTokens(shop);
  expect((await read(shop.domain, await asStaff(shop))).body).toEqual({ ok: true, metaobject: null });
  expect(await shopify.count(shop, "refresh")).toBeGreaterThan(0);
}

test("the account owner's first visit connects the store, makes it theirs and gives the key once", async () => {
  const user = await createUser();
  const shop = await newShop({ email: user.email.toUpperCase() });
  const { domain } = shop;
  const session = {
    ok: true,
    domain,
    shopify_domain: domain,
    name: shop.name,
    connected: true,
    held: false,
    email: user.email,
  };

  const first = await openApp(shop);
  expect(first.body).toEqual({ ...session, role: "owner", api_key: expect.stringMatching(KEY) });
  expect((await openApp(shop)).body).toEqual({ ...session, role: "owner" });

  const grants = (await shopify.requests(shop)).filter(({ endpoint }) => endpoint === "token");
  expect(grants.map(({ operation }) => operation)).toEqual(["online-exchange", "exchange"]);
  expect((await read(domain, withKey(first.body.api_key))).status).toBe(200);
  expect((await call("store_get", { domain }, { user })).body.store).toMatchObject({
    role: "owner",
    token_kind: "expiring",
    license: { active: true, tier: "starter" },
  });
});

test("twenty first requests across two processes give one exchange, one key and a working refresh token", async () => {
  const shop = await newShop({ settings: { latencyMs: 100 } });
  const owner = await asStaff(shop);
  const answers = await Promise.all(Array.from({ length: 20 }, () => call("shopify_session", undefined, owner)));

  for (const { body } of answers) expect(body).toMatchObject({ ok: true, connected: true, role: "owner" });
  expect(answers.filter(({ body }) => body.api_key)).toHaveLength(1);
  expect(await keysOf(shop)).toHaveLength(1);
  expect(await shopify.count(shop, "exchange")).toBe(1);
  await expectRefreshToWork(shop);
});

test("a request takes over from a process that was killed in the middle of its exchange", async () => {
  const shop = await newShop();
  const doomed = await startFunctions();
  onTestFinished(doomed.close);
  const hold = await shopify.hold(shop, { on: "token", operation: "exchange", when: "after" });
  const lost = call("shopify_session", undefined, { ...(await asStaff(shop)), origin: doomed.origin });
  await hold.reached();
  await doomed.processes[0].kill();
  expect((await lost).status).toBeGreaterThanOrEqual(500);
  await hold.release();

  // The lease lapses a second from now instead of ten.
  const leases = await sql`
    update internal.install_leases set expires_at = now() + interval '1 second'
    where shopify_domain = ${shop.domain} returning lease_id`;
  expect(leases).toHaveLength(1);
  expect((await openApp(shop)).body).toMatchObject({ connected: true, api_key: expect.stringMatching(KEY) });
  await expectRefreshToWork(shop);
});

test("a holder that outlasts its lease neither replaces the newer tokens nor gets a second key", async () => {
  const shop = await newShop();
  const hold = await shopify.hold(shop, { on: "graphql", when: "after", times: 1 });
  const slow = openApp(shop);
  await hold.reached();
  await sql`update internal.install_leases set expires_at = now() where shopify_domain = ${shop.domain}`;
  expect((await openApp(shop)).body.api_key).toMatch(KEY);
  await hold.release();

  expect((await slow).body).toMatchObject({ connected: true });
  expect((await slow).body).not.toHaveProperty("api_key");
  expect(await keysOf(shop)).toHaveLength(1);
  await expectRefreshToWork(shop);
});

test("a failed exchange frees the lease, and the next request is still the first install", async () => {
  const shop = await newShop();
  await shopify.addFault(shop, { on: "token", operation: "exchange", kind: "gateway-error", times: "until-cleared" });
  expect((await openApp(shop)).body.reason).toBe("SHOPIFY_UNAVAILABLE");
  expect(await sql`select from internal.install_leases where shopify_domain = ${shop.domain}`).toEqual([]);

  await shopify.clearFaults(shop);
  expect((await openApp(shop)).body.api_key).toMatch(KEY);
});

test("a shop that has not granted every scope gets no store", async () => {
  const shop = await newShop();
  await shopify.issueToken(shop, { scopes: ["read_metaobjects"] });
  expect((await openApp(shop)).body.reason).toBe("SHOPIFY_SCOPES_MISSING");
  expect(await sql`select from stores where shopify_domain = ${shop.domain}`).toEqual([]);
});

test("other staff connect the store, and the account owner takes it later; neither gets a key", async () => {
  const email = uniqueEmail("staff");
  const shop = await newShop({ staff: [{ email }] });
  const { body } = await openApp(shop, email);
  expect(body).toMatchObject({ connected: true, role: null, message: expect.stringMatching(/no owner.*invitation/) });
  expect(await ownerOf(shop)).toBeUndefined();

  const later = await openApp(shop);
  expect(later.body.role).toBe("owner");
  expect([body.api_key, later.body.api_key, await keysOf(shop)]).toEqual([undefined, undefined, []]);
  expect(await shopify.count(shop, "exchange")).toBe(1);
});

test("an account owner whose email is unverified does not take the store, and gets no key", async () => {
  const shop = await newShop({ ownerEmailVerified: false });
  const { body } = await openApp(shop);
  expect(body).toMatchObject({ connected: true, email: null, role: null, message: expect.stringMatching(/Verify/) });
  expect(await ownerOf(shop)).toBeUndefined();
  expect([body.api_key, await keysOf(shop)]).toEqual([undefined, []]);
});

test("the legacy owner comes before the account owner, who then gets no role and no key", async () => {
  const shop = await newShop();
  const [ownerEmail, domain] = [uniqueEmail("agency"), uniqueDomain()];
  await insertLegacyShop({ shopifyDomain: shop.domain, allowedDomains: [domain], ownerEmail });

  const { body } = await openApp(shop);
  expect(body).toMatchObject({ domain, connected: true, role: null, message: expect.stringMatching(/invitation/) });
  expect([await ownerOf(shop), body.api_key, await keysOf(shop)]).toEqual([ownerEmail, undefined, []]);
});

test("a store that is connected and owned costs no offline exchange, even while Shopify is down", async () => {
  const { shop, owner } = await connectedStore();
  expect((await openApp(shop)).body).toMatchObject({ connected: true, role: null });
  await shopify.addFault(shop, { on: "graphql", kind: "gateway-error", times: "until-cleared" });
  expect((await openApp(shop)).body).toMatchObject({ connected: true, role: null });

  expect(await shopify.count(shop, "exchange")).toBe(0);
  expect([await ownerOf(shop), await keysOf(shop)]).toEqual([owner.email, []]);
});

test.each([
  ["an uninstall", (shop) => shopify.uninstall(shop)],
  ["an uninstall whose webhook never came", (shop) => shopify.uninstall(shop, { deliver: false })],
  [
    "the refresh token's expiry",
    async (shop) => {
      await Promise.all([shopify.expireAccessTokens(shop), shopify.expireRefreshTokens(shop)]);
      expect((await read(shop.domain, await asStaff(shop))).status).toBe(409);
    },
  ],
])("after %s, five visits at once reconnect with one exchange, and no new key", async (_, breakConnection) => {
  const shop = await newShop();
  await openApp(shop);
  await breakConnection(shop);
  await shopify.clearRequests(shop);

  for (const { body } of await Promise.all(Array.from({ length: 5 }, () => openApp(shop)))) {
    expect(body).toMatchObject({ connected: true, role: "owner" });
    expect(body).not.toHaveProperty("api_key");
  }
  expect(await shopify.count(shop, "exchange")).toBe(1);
  await expectRefreshToWork(shop);
});

test("opening the app while the encryption key is set wrongly leaves the store's token alone", async () => {
  const shop = await newShop();
  await openApp(shop);
  const origin = await functionsWith({ SHOPIFY_TOKEN_ENCRYPTION_KEY: generateKey() });
  await call("shopify_session", undefined, { ...(await asStaff(shop)), origin });
  expect(await shopify.count(shop, "exchange")).toBe(1);
  await expectRefreshToWork(shop);
});

test("an uninstall that overtakes the first install leaves no credentials and no key", async () => {
  const shop = await newShop();
  const hold = await shopify.hold(shop, { on: "graphql", when: "after" });
  const opening = openApp(shop);
  await hold.reached();
  await shopify.uninstall(shop);
  await hold.release();

  expect((await opening).body.reason).toBe("INVALID_SHOPIFY_CREDENTIALS");
  expect(await sql`select from store_shopify_credentials where shopify_domain = ${shop.domain}`).toEqual([]);
  expect(await keysOf(shop)).toEqual([]);
});

test("a caller that would not show the first key leaves it for one that does", async () => {
  const shop = await newShop();
  const { body } = await call("shopify_session", { skip_api_key: true }, await asStaff(shop));
  expect(body).toMatchObject({ role: "owner", connected: true });
  expect(body).not.toHaveProperty("api_key");
  expect((await call("store_api_key_list", { domain: shop.domain }, await asStaff(shop))).body.keys).toEqual([]);
  expect((await openApp(shop)).body.api_key).toMatch(KEY);
});
