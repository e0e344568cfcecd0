import { expect, test } from "vitest";
import { createUser, moveAddress } from "../../support/accounts.ts";
import { createKey, withKey } from "../../support/api-keys.ts";
import { call } from "../../support/call.ts";
import { asStaff, newShop, openApp } from "../../support/embedded.ts";
import { beginInstall, cookieFrom, visitCallback } from "../../support/oauth.ts";
import { functionLog, shopify, sql, stack } from "../../support/stack.ts";
import { connectedStore, finalize, HANDLE } from "../../support/stores.ts";
import { organizationTeam, storeTeam } from "../../support/teams.ts";
import { uniqueEmail } from "../../support/unique.ts";
import { startWatchedFunctions } from "../../support/watched-functions.ts";

const fields = [{ key: "title", value: "Hello" }];

/** A connected store, and one of its shop's staff whose address has this place on the team. */
async function storeWithStaff(role?: string, { status = "active", emailVerified = true } = {}) {
  const email = uniqueEmail("staff");
  const store = await connectedStore({ shop: { staff: [{ email, emailVerified }] } });
  if (role) {
    await sql`
      insert into store_users (store_id, email, role, status)
      select id, ${email}, ${role}, ${status} from stores where domain = ${store.domain}`;
  }
  return { ...store, email, staff: await asStaff(store.shop, { user: email }) };
}

function identities(shop) {
  return sql`
    select email, extract(epoch from expires_at - now())::float as seconds, to_jsonb(staff)::text as row
    from internal.shopify_staff as staff where shopify_domain = ${shop.domain}`;
}

test.each([
  ["admin", 200],
  ["reader", 403],
])("staff whose verified email is a team's %s have that role, from their first editor call", async (role, saving) => {
  const { shop, domain, staff, email } = await storeWithStaff(role);
  expect((await call("kustomizer_auth", { domain }, staff)).body.store_user).toEqual({ role, status: "active" });
  expect((await call("kustomizer_shopify_metaobject_get", { domain, handle: HANDLE }, staff)).status).toBe(200);
  const saved = await call("kustomizer_shopify_metaobject_upsert", { domain, handle: HANDLE, fields }, staff);
  expect(saved.status).toBe(saving);
  expect((await openApp(shop, email)).body.role).toBe(role);
  expect([await shopify.count(shop, "online-exchange"), await shopify.count(shop, "exchange")]).toEqual([1, 0]);
});

test.each([
  ["not on the team", undefined, {}, "STORE_NOT_FOUND"],
  ["on the team by an unverified email", "admin", { emailVerified: false }, "STORE_NOT_FOUND"],
  ["only invited", "admin", { status: "pending" }, "MEMBER_NOT_ACTIVE"],
  ["removed", "admin", { status: "removed" }, "MEMBER_NOT_ACTIVE"],
])("staff who are %s get no role, and are told about invitations", async (_, role, options, reason) => {
  const { shop, domain, staff, email, owner } = await storeWithStaff(role, options);
  const message = expect.stringContaining("invitation");
  expect((await call("kustomizer_auth", { domain, email: owner.email }, staff)).body).toMatchObject({
    reason,
    message,
  });
  const { body } = await openApp(shop, email);
  expect(body).toMatchObject({ connected: true, role: null, message });
  expect(JSON.stringify(body)).not.toContain(owner.email);
});

test("staff who follow the message get their role as soon as they accept the invitation", async () => {
  const { shop, domain, email, owner } = await storeWithStaff();
  expect((await openApp(shop, email)).body.message).toContain(`an invitation to ${email}`);
  const { token } = (await call("invite_store_user", { domain, email, role: "admin" }, { user: owner })).body;
  expect((await openApp(shop, email)).body.message).toMatch(/^Accept the invitation/);
  await call("invitation_accept", { token }, { user: await createUser({ email }) });
  expect((await openApp(shop, email)).body.role).toBe("admin");
});

test("a token acts only for its own shop, even one with no store, though its email owns another store", async () => {
  const { owner, domain } = await connectedStore();
  const other = await newShop({ email: owner.email });
  const tryOwnersStore = async () => (await call("kustomizer_auth", { domain }, await asStaff(other))).body.reason;
  expect(await tryOwnersStore()).toBe("STORE_NOT_FOUND");
  expect((await openApp(other)).body.role).toBe("owner");
  expect(await tryOwnersStore()).toBe("STORE_NOT_FOUND");
});

test("an account owner's editor call takes an unowned store, and so ends the installer's claim", async () => {
  const shop = await newShop();
  const { claim_token, domain } = (await finalize({ shop: shop.domain, ...(await shopify.issueToken(shop)) })).body;
  expect((await call("kustomizer_auth", { domain }, await asStaff(shop))).body.store_user.role).toBe("owner");
  expect((await call("store_claim", { claim_token }, { user: await createUser() })).body.reason).toBe(
    "CLAIM_NOT_FOUND",
  );
});

test("an editor call costs one database call for known staff, and for a key", async () => {
  const store = await storeWithStaff("reader");
  const { shop, domain, email } = store;
  await openApp(shop, email);
  const key = await createKey(store);
  await using watched = await startWatchedFunctions();
  for (const caller of [await asStaff(shop, { user: email }), withKey(key.text)]) {
    const options = { ...caller, origin: watched.origin };
    expect((await call("kustomizer_shopify_metaobject_get", { domain, handle: HANDLE }, options)).status).toBe(200);
    expect(watched.calls.splice(0)).toEqual(["/rest/v1/rpc/open_store"]);
  }
});

test("an identity lasts no longer than its online token, which is kept nowhere", async () => {
  const email = uniqueEmail("owner");
  const shop = await newShop({ email });
  const owner = await asStaff(shop);
  await call("shopify_session", undefined, owner);
  const [identity] = await identities(shop);
  expect(identity.seconds).toBeGreaterThan(86_000);
  expect(identity.seconds).toBeLessThan(86_399);
  const online = (await shopify.tokens(shop)).find(({ kind }) => kind === "online").value;
  for (const token of [online, owner.user.token]) expect(identity.row + (await functionLog())).not.toContain(token);

  await shopify.updateShop(shop, { email: uniqueEmail("buyer") });
  const edit = async () => (await call("kustomizer_auth", { domain: shop.domain }, await asStaff(shop))).status;
  expect(await edit()).toBe(200);
  await sql`update internal.shopify_staff set expires_at = now() where shopify_domain = ${shop.domain}`;
  expect(await edit()).toBe(404);
  expect((await openApp(shop)).body).toMatchObject({ email: expect.stringMatching(/^buyer/), role: null });
  expect(await sql`select from internal.retention where table_name = 'internal.shopify_staff'`).toHaveLength(1);
});

test("an unverified email is not kept, and its person is asked about again within a minute", async () => {
  const { shop, email } = await storeWithStaff(undefined, { emailVerified: false });
  await openApp(shop, email);
  const [identity] = await identities(shop);
  expect(identity.email).toBeNull();
  expect(identity.seconds).toBeLessThanOrEqual(60);
});

test("an uninstall ends identities, even one whose answer from Shopify is still on its way", async () => {
  const { shop, domain, staff } = await storeWithStaff("admin");
  await openApp(shop);
  const hold = await shopify.hold(shop, { on: "token", when: "after" });
  const overtaken = call("kustomizer_auth", { domain }, staff);
  await hold.reached();
  await shopify.uninstall(shop);
  await hold.release();

  for (const { status, headers } of [await overtaken, await call("kustomizer_auth", { domain }, staff)]) {
    expect([status, headers.get("x-shopify-retry-invalid-session-request")]).toEqual([401, "1"]);
  }
  expect(await identities(shop)).toEqual([]);
});

async function authorizePerUser(shop, user?: string) {
  const url = `${stack.url}/api/shopify/install?shop=${shop.domain}&grant_options[]=per-user`;
  const begun = await fetch(url, { redirect: "manual" });
  const callbackUrl = await shopify.consent(begun.headers.get("location"), { user });
  return visitCallback(callbackUrl, cookieFrom(begun, "shopify_oauth_state"));
}

test("OAuth in per-user mode identifies the person, and leaves the offline token as it was", async () => {
  const { shop, domain, email, staff } = await storeWithStaff("admin");
  const credentials = () => sql`select * from store_shopify_credentials where shopify_domain = ${shop.domain}`;
  const before = await credentials();

  const { outcome, claimCookie } = await authorizePerUser(shop, email);
  expect([outcome, claimCookie]).toEqual([{ shopify: "connected", shop: shop.domain }, undefined]);
  expect(await credentials()).toEqual(before);

  await shopify.expireAccessTokens(shop);
  expect((await call("kustomizer_shopify_metaobject_get", { domain, handle: HANDLE }, staff)).status).toBe(200);
  expect([await shopify.count(shop, "online-exchange"), await shopify.count(shop, "refresh")]).toEqual([0, 1]);
});

test("per-user mode on a shop that is not connected goes on to an offline install", async () => {
  const shop = await newShop();
  const { landing } = await authorizePerUser(shop);
  expect(landing.href).toBe(`${stack.url}/api/shopify/install?shop=${shop.domain}`);
  expect(await sql`select from stores where shopify_domain = ${shop.domain}`).toEqual([]);

  const { authorizeUrl, cookie } = await beginInstall(shop.domain);
  expect(authorizeUrl).not.toContain("per-user");
  expect((await visitCallback(await shopify.consent(authorizeUrl), cookie)).outcome.shopify).toBe("connected");
});

test("only the callback may say who a staff member is", async () => {
  const associated_user = { id: 1, email: uniqueEmail(), email_verified: true, account_owner: true };
  const shop = await newShop();
  const { body } = await call("shopify_staff_identify", { shopify_domain: shop.domain, associated_user });
  expect([body.reason, await identities(shop)]).toEqual(["INVALID_FINALIZE_SECRET", []]);
});

test.each([
  ["has none", () => undefined],
  ["is only invited again", (team, email) => team.invite(team.owner, email)],
  [
    "is only invited to the store's organization",
    async (team, email) => {
      const agency = await organizationTeam({ owner: team.owner });
      await agency.addStore(team.owner, team.domain);
      await agency.invite(team.owner, email);
    },
  ],
])("staff stay a person while that person has a role, and not when that person %s", async (_, afterRemoval) => {
  const email = uniqueEmail("staff");
  const team = await storeTeam({ shop: { staff: [{ email }] } });
  const role = async () => (await openApp(team.shop, email)).body.role;
  const first = await team.join("reader", await createUser({ email }));
  expect(await role()).toBe("reader");
  await team.join("admin", await createUser({ email: await moveAddress(first) }));
  expect(await role()).toBe("reader");

  await team.remove(team.owner, first.email);
  await afterRemoval(team, first.email);
  expect(await role()).toBe("admin");
});
