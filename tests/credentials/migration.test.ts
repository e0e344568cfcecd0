import { expect, test } from "vitest";
import { createUser } from "../support/accounts.ts";
import { call } from "../support/call.ts";
import { NON_EXPIRING, NOT_CONNECTED, RECONNECT, storesOn } from "../support/credentials.ts";
import { asStaff } from "../support/embedded.ts";
import { insertLegacyShop } from "../support/legacy.ts";
import { functionsWith, shopify } from "../support/stack.ts";

const newStore = storesOn();

async function refusedStore(options = {}) {
  const store = await newStore({ token: { kind: "non-expiring" }, ...options });
  await shopify.configure(store.shop, { refuseNonExpiringTokens: true });
  return store;
}

/** A store whose token is in the legacy tables too. */
async function legacyStore() {
  const owner = await createUser();
  const store = await newStore({ owner, token: { kind: "non-expiring" } });
  const accessToken = store.tokens.access_token;
  await insertLegacyShop({ shopifyDomain: store.shop.domain, ownerEmail: owner.email, accessToken });
  const sync = async () =>
    (await call("sync_owner_stores_from_legacy", {}, { user: owner })).body.stores[0].credentials;
  return { ...store, sync };
}

test("a non-expiring token that Shopify still takes is not migrated", async () => {
  const store = await newStore({ token: { kind: "non-expiring" } });
  expect(await store.use()).toBe("ok");
  expect(await shopify.count(store.shop, "token")).toBe(0);
});

test("one that Shopify refuses is migrated once, however many ask, and can then be refreshed", async () => {
  const store = await refusedStore();
  expect(await Promise.all(Array.from({ length: 10 }, () => store.use()))).toEqual(Array(10).fill("ok"));
  expect(await shopify.count(store.shop, "migration")).toBe(1);
  expect(await store.actions()).toContain("token.migrated");
  await store.expire();
  expect(await store.use()).toBe("ok");
});

test.each([false, true])("a lost answer is recovered later (the first pair having expired: %s)", async (expired) => {
  const store = await refusedStore();
  await shopify.addFault(store.shop, { on: "token", kind: "lost-answer", times: "until-cleared" });
  expect([await store.use(), await store.state()]).toEqual(["SHOPIFY_UNAVAILABLE", "connected"]);
  expect((await shopify.tokens(store.shop))[0]).toMatchObject({ kind: "non-expiring", live: false });

  await shopify.clearFaults(store.shop);
  if (expired) await shopify.expireAccessTokens(store.shop);
  expect(await store.use()).toBe("ok");
  expect(await store.row()).toMatchObject({ token_kind: "expiring", migration_started_at: null });
});

test("an uninstall during a migration stays", async () => {
  const store = await refusedStore();
  const hold = await shopify.hold(store.shop, { on: "token", when: "after" });
  const using = store.use();
  await hold.reached();
  await shopify.uninstall(store.shop);
  await hold.release();
  expect([await using, await store.state()]).toEqual([NOT_CONNECTED, "disconnected"]);
});

test("a custom app's token goes on working, is never exchanged, and is marked once it is revoked", async () => {
  const store = await refusedStore();
  const token = await store.pasteCustomToken();
  expect(await store.use()).toBe("ok");
  await shopify.revokeToken(store.shop, token);
  expect([await store.use(), await store.state()]).toEqual([RECONNECT, "needs_reconnect"]);
  expect(await shopify.count(store.shop, "token")).toBe(0);
});

test("a store whose migration Shopify refuses needs reconnecting, and a sync tries its token again", async () => {
  const store = await legacyStore();
  await shopify.configure(store.shop, { refuseNonExpiringTokens: true });
  const body = { error: "invalid_subject_token" };
  await shopify.addFault(store.shop, { on: "token", kind: "respond", status: 400, body });
  expect([await store.use(), await store.state()]).toEqual([RECONNECT, "needs_reconnect"]);
  expect([await store.sync(), await store.use()]).toEqual(["imported", "ok"]);
});

test("a sync neither replaces a newer token nor imports a dead one", async () => {
  const store = await legacyStore();
  await store.reinstall();
  const newer = await store.row();
  expect(await store.sync()).toBe("kept");
  expect(await store.row()).toEqual(newer);

  await shopify.uninstall(store.shop);
  expect([await store.sync(), await store.state()]).toEqual(["rejected", "disconnected"]);
});

test.each([
  ["migratable", "ok", "connected"],
  ["for-good", RECONNECT, "needs_reconnect"],
] as const)(
  "one that gets a 401 is first tried for migration (%s)",
  async (invalidateNonExpiringTokens, use, state) => {
    const store = await newStore(NON_EXPIRING);
    await shopify.configure(store.shop, { invalidateNonExpiringTokens });
    expect([await store.use(), await store.state()]).toEqual([use, state]);
    expect(await shopify.count(store.shop, "migration")).toBe(1);
  },
);

test("opening the app migrates a token only if that is allowed, and replaces one that was invalidated", async () => {
  const migrating = await functionsWith({ SHOPIFY_MIGRATE_TOKENS: "true" });
  async function open(origin: string | undefined, prepare = async (_store) => {}) {
    const store = await newStore(NON_EXPIRING);
    await prepare(store);
    const { status } = await call("shopify_session", {}, { ...(await asStaff(store.shop)), origin });
    return [status, (await store.row()).token_kind, await shopify.count(store.shop, "exchange"), await store.state()];
  }
  expect(await open(undefined)).toEqual([200, "non_expiring", 0, "connected"]);
  expect(await open(migrating)).toEqual([200, "expiring", 0, "connected"]);

  const invalidate = ({ shop }) => shopify.configure(shop, { invalidateNonExpiringTokens: "for-good" });
  expect(await open(migrating, invalidate)).toEqual([200, "expiring", 1, "connected"]);
  const outage = ({ shop }) => shopify.addFault(shop, { on: "token", operation: "migration", kind: "drop", times: 4 });
  expect(await open(migrating, outage)).toEqual([200, "non_expiring", 0, "connected"]);
  // The legacy tables do not say that a token is a custom app's.
  const importCustom = (store) => store.pasteCustomToken().then(() => store.set("token_kind = 'non_expiring'"));
  expect(await open(migrating, importCustom)).toEqual([200, "non_expiring", 0, "connected"]);
});
