import { expect, test } from "vitest";
import { generateKey } from "../../supabase/functions/_shared/platform/crypto/key-ring.ts";
import { RECONNECT, storesOn } from "../support/credentials.ts";
import { functionsWith, pool, shopify, sql, stack } from "../support/stack.ts";
import { uniqueName } from "../support/unique.ts";
import { deliver } from "../support/webhooks.ts";

const newStore = storesOn();

test.each([
  ["SHOPIFY_APP_CLIENT_SECRET", uniqueName("wrong")],
  ["SHOPIFY_APP_CLIENT_ID", uniqueName("wrong")],
  ["SHOPIFY_APP_CLIENT_SECRET", undefined],
])("with %s set to %s, errors name it, and every store works once it is corrected", async (name, value) => {
  const origin = await functionsWith({ [name]: value });
  const expired = await newStore();
  await expired.expire();
  const unmigrated = await newStore({ token: { kind: "non-expiring" } });
  await shopify.configure(unmigrated.shop, { refuseNonExpiringTokens: true });

  for (const store of [expired, unmigrated]) {
    expect(await store.read(origin)).toMatchObject({ status: 503, body: { message: expect.stringContaining(name) } });
    expect([await store.state(), await store.use()]).toEqual(["connected", "ok"]);
  }
});

test("a refusal given to another app, whose id and secret are set by mistake, marks no store", async () => {
  const origin = await functionsWith({ SHOPIFY_APP_CLIENT_ID: uniqueName("staging") });
  const store = await newStore();
  await store.expire();
  await shopify.addFault(store.shop, { on: "token", kind: "respond", status: 401, body: { error: "invalid_request" } });
  expect((await store.read(origin)).body.message).toContain("names another app");
  expect([await store.state(), await store.use()]).toEqual(["connected", "ok"]);
});

test("with a wrong key, requests and redactions fail, and nothing is lost", async () => {
  const origin = await functionsWith({ SHOPIFY_TOKEN_ENCRYPTION_KEY: generateKey() });
  const store = await newStore();
  await store.expire();
  await sql`update stores set installed_at = now() - interval '3 days' where domain = ${store.domain}`;
  const before = await store.row();

  expect(await store.read(origin)).toMatchObject({ status: 409, body: { reason: RECONNECT } });
  expect((await deliver(await shopify.buildWebhook(store.shop, "shop/redact"), { origin })).status).toBe(503);
  expect(await store.row()).toEqual(before);
  expect(await store.use()).toBe("ok");
});

test("tokens copied to another store's row do not open", async () => {
  const [one, other] = await Promise.all([newStore(), newStore()]);
  await other.set(`sealed_tokens = '${(await one.row()).sealed_tokens}'`);
  expect(await other.use()).toBe(RECONNECT);
  expect(await shopify.requests(other.shop)).toEqual([]);
});

test("under a new key, a store is sealed afresh when it is used, unless it is uninstalled meanwhile", async () => {
  const origin = await functionsWith({
    SHOPIFY_TOKEN_ENCRYPTION_KEY: generateKey(),
    SHOPIFY_LEGACY_TOKEN_ENCRYPTION_KEY: stack.env.SHOPIFY_TOKEN_ENCRYPTION_KEY,
  });
  const store = await newStore();
  const read = await store.row();
  expect(await store.use(origin)).toBe("ok");
  const resealed = await store.row();
  expect(resealed.key_id).not.toBe(read.key_id);
  expect(await store.use(origin)).toBe("ok");

  // A re-encryption that read the row before the uninstall, and writes after it.
  const late = [{ id: read.store_id, sealed: resealed.sealed_tokens, resealed: read.sealed_tokens }];
  const write = async () =>
    (await pool.query("select reseal_values($1) as count", [JSON.stringify(late)])).rows[0].count;
  await shopify.uninstall(store.shop);
  expect([await write(), await store.state()]).toEqual([0, "disconnected"]);
  await store.reinstall();
  expect([await write(), await store.use()]).toEqual([0, "ok"]);
});
