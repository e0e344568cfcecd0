import { expect, test } from "vitest";
import { createUser } from "../support/accounts.ts";
import { call } from "../support/call.ts";
import { claimRoute, installOverOAuth } from "../support/oauth.ts";
import { shopify, sql } from "../support/stack.ts";
import { connectedStore } from "../support/stores.ts";
import { uniqueShop } from "../support/unique.ts";

async function unownedStore() {
  const domain = uniqueShop();
  const { claimCookie: cookie } = await installOverOAuth(domain);
  return { domain, cookie, claim_token: cookie.split("=")[1] };
}

function ownersOf(domain: string) {
  return sql`select user_id from store_users join stores on id = store_id where domain = ${domain} and role = 'owner'`;
}

test("the installer sees which shop it is, links it once, and gets a starter licence", async () => {
  const [{ domain, cookie }, user] = [await unownedStore(), await createUser()];
  expect((await claimRoute("GET", { user, cookie })).body.claim).toEqual({
    domain,
    shopify_domain: domain,
    held: false,
  });
  expect(await ownersOf(domain)).toEqual([]);

  const claimed = await claimRoute("POST", { user, cookie });
  expect(claimed.headers.get("set-cookie")).toMatch(/^shopify_store_claim=; Max-Age=0/);
  expect((await call("kustomizer_auth", { domain }, { user })).body).toEqual({
    ok: true,
    domain,
    store_user: { role: "owner", status: "active" },
    license: { active: true, tier: "starter", expiresAt: null },
  });
  expect((await claimRoute("POST", { user: await createUser(), cookie })).body.reason).toBe("CLAIM_NOT_FOUND");
  expect((await claimRoute("GET", { user, cookie })).body.claim).toBeNull();
});

test("of several who redeem one claim at once, one wins", async () => {
  const { domain, claim_token } = await unownedStore();
  const users = await Promise.all([1, 2, 3, 4].map(() => createUser()));
  const answers = await Promise.all(users.map((user) => call("store_claim", { claim_token }, { user })));
  expect(answers.map(({ status }) => status).sort()).toEqual([200, 404, 404, 404]);
  expect(await ownersOf(domain)).toEqual([{ user_id: users[answers.findIndex(({ status }) => status === 200)].id }]);
});

test.each([
  [
    "after an hour",
    (domain: string) => sql`
      update internal.store_claims set expires_at = expires_at - interval '1 hour'
      where store_id = (select id from stores where domain = ${domain})`,
  ],
  ["at uninstall", (domain: string) => shopify.uninstall(domain)],
  [
    "at an uninstall whose webhook comes after the reinstall",
    async (domain: string) => {
      const { webhook } = await shopify.uninstall(domain, { deliver: false });
      await installOverOAuth(domain);
      await shopify.deliver(webhook);
    },
  ],
])("a claim dies %s", async (_when, end) => {
  const { domain, claim_token } = await unownedStore();
  await end(domain);
  expect((await call("store_claim", { claim_token }, { user: await createUser() })).body.reason).toBe(
    "CLAIM_NOT_FOUND",
  );
  expect(await ownersOf(domain)).toEqual([]);
});

test("a claim needs a confirmed user and the cookie, and survives those refusals", async () => {
  const { cookie } = await unownedStore();
  const user = await createUser();
  expect((await claimRoute("POST", { cookie })).status).toBe(401);
  expect((await claimRoute("POST", { user })).body.reason).toBe("CLAIM_NOT_FOUND");
  const unconfirmed = await createUser({ confirmed: false });
  expect((await claimRoute("POST", { user: unconfirmed, cookie })).body.reason).toBe("EMAIL_NOT_CONFIRMED");
  expect((await claimRoute("POST", { user, cookie })).status).toBe(200);
});

test("reinstalling an owned store gives no claim", async () => {
  const { shop } = await connectedStore();
  const { outcome, claimCookie } = await installOverOAuth(shop.domain);
  expect([outcome.shopify, claimCookie]).toEqual(["connected", undefined]);
});

test("the holder of the shop's own email links it by syncing, which ends the claim", async () => {
  const user = await createUser();
  const shop = await shopify.createShop({ name: uniqueShop(), email: user.email.toUpperCase() });
  const { claimCookie: cookie } = await installOverOAuth(shop.domain);
  expect((await call("sync_owner_stores_from_legacy", {}, { user })).body.stores).toEqual([
    { domain: shop.domain, shopify_domain: shop.domain, source: "shop_email", credentials: "kept" },
  ]);
  expect((await claimRoute("POST", { user: await createUser(), cookie })).body.reason).toBe("CLAIM_NOT_FOUND");
  expect(await ownersOf(shop.domain)).toEqual([{ user_id: user.id }]);
});

test("the shop's email takes no store that has an owner", async () => {
  const user = await createUser();
  const { owner, domain } = await connectedStore({ shop: { email: user.email } });
  expect((await call("sync_owner_stores_from_legacy", {}, { user })).body.stores).toEqual([]);
  expect((await call("store_get", { domain }, { user: owner })).body.store.owner_email).toBe(owner.email);
});
