import { createHash, randomBytes } from "node:crypto";
import { expect, test } from "vitest";
import { createUser } from "../support/accounts.ts";
import { createKey, withKey } from "../support/api-keys.ts";
import { call } from "../support/call.ts";
import { openApp } from "../support/embedded.ts";
import { functionLog, shopify, sql } from "../support/stack.ts";
import { addMember, connectedStore, finalize, HANDLE } from "../support/stores.ts";

const fields = [{ key: "title", value: "Hello" }];

const check = (domain: string, key: string) => call("kustomizer_auth", { domain }, withKey(key));
const list = async ({ domain, owner }) => (await call("store_api_key_list", { domain }, { user: owner })).body.keys;

async function keyActivity({ domain, owner }) {
  const { activity } = (await call("store_activity_list", { domain }, { user: owner })).body;
  return activity.filter(({ action }) => action.startsWith("api_key.")).reverse();
}

test("a key is given once, kept only as its hash, renamed and revoked", async () => {
  const store = await connectedStore();
  const { domain, owner: user } = store;
  const { id, text } = await createKey(store, "read_only", "  Café's <build> ");
  expect(text).toMatch(/^wk_[0-9a-f]{32}$/);
  expect(await list(store)).toEqual([
    {
      id,
      name: "Café's <build>",
      access: "read_only",
      last_four: text.slice(-4),
      created_by: user.email,
      created_at: expect.any(String),
      last_used_at: null,
    },
  ]);
  const [row] = await sql`select * from internal.store_api_keys where id = ${id}`;
  expect(row.key_hash).toBe(createHash("sha256").update(text).digest("hex"));

  expect((await call("store_api_key_rename", { domain, id, name: "Site" }, { user })).body.key.name).toBe("Site");
  expect((await check(domain, text)).status).toBe(200);
  expect((await call("store_api_key_revoke", { domain, id }, { user })).body).toEqual({ ok: true });
  expect((await check(domain, text)).body.reason).toBe("AUTHENTICATION_REQUIRED");
  expect((await call("store_api_key_revoke", { domain, id }, { user })).body.reason).toBe("API_KEY_NOT_FOUND");

  const activity = await keyActivity(store);
  expect(activity.map(({ action }) => action)).toEqual(["api_key.created", "api_key.renamed", "api_key.revoked"]);
  expect(JSON.stringify([row, activity, await functionLog()])).not.toContain(text.slice(3));
});

test.each([
  ["read_only", "reader", 403, 0],
  ["read_write", "admin", 200, 1],
])("a %s key is a %s of its own store", async (access, role, saving, saves) => {
  const [store, other] = [await connectedStore(), await connectedStore()];
  const { domain, shop } = store;
  const { text } = await createKey(store, access);
  expect((await check(domain, text)).body.store_user).toEqual({ role, status: "active" });
  expect((await call("kustomizer_shopify_metaobject_get", { domain, handle: HANDLE }, withKey(text))).status).toBe(200);
  const body = { domain, handle: HANDLE, fields, email: store.owner.email };
  expect((await call("kustomizer_shopify_metaobject_upsert", body, withKey(text))).status).toBe(saving);
  expect(await shopify.count(shop, "metaobjectUpsert")).toBe(saves);
  expect((await check(other.domain, text)).body.reason).toBe("STORE_NOT_FOUND");
});

test("a key reaches nothing but the editor functions and credits", async () => {
  const store = await connectedStore();
  const { id, text } = await createKey(store);
  const body = { domain: store.domain, id, name: "Mine", access: "read_write" };
  for (const name of [
    "store_api_key_create",
    "store_api_key_list",
    "store_get",
    "store_disconnect",
    "shopify_session",
  ]) {
    expect((await call(name, body, withKey(text))).status, name).toBe(401);
  }
  expect((await check(store.domain, `wk_${randomBytes(16).toString("hex")}`)).status).toBe(401);
});

test("only the owner manages keys, and only those of their own store", async () => {
  const [store, other] = [await connectedStore(), await connectedStore()];
  const { id, text } = await createKey(store);
  const body = { domain: store.domain, id, name: "Mine", access: "read_write" };
  const [admin, stranger] = [await addMember(store.domain, "admin"), await createUser()];
  for (const verb of ["create", "list", "rename", "revoke"]) {
    const name = `store_api_key_${verb}`;
    expect((await call(name, body, { user: admin })).body.reason, name).toBe("INSUFFICIENT_PERMISSIONS");
    expect((await call(name, body, { user: stranger })).body.reason, name).toBe("STORE_NOT_FOUND");
  }
  for (const name of ["store_api_key_rename", "store_api_key_revoke"]) {
    const { reason } = (await call(name, { ...body, domain: other.domain }, { user: other.owner })).body;
    expect(reason, name).toBe("API_KEY_NOT_FOUND");
  }
  expect(await list(store)).toMatchObject([{ id, name: "Build server" }]);
  expect((await check(store.domain, text)).status).toBe(200);
});

test("bad input names its field", async () => {
  const { domain, owner: user } = await connectedStore();
  for (const [verb, body, field] of [
    ["create", { name: " ", access: "read_only" }, "name"],
    ["create", { name: "a\u0000b", access: "read_only" }, "name"],
    ["create", { name: "x".repeat(81), access: "read_only" }, "name"],
    ["create", { name: "Site" }, "access"],
    ["revoke", { id: "12" }, "id"],
  ]) {
    const answer = await call(`store_api_key_${verb}`, { domain, ...body }, { user });
    expect(answer.body).toMatchObject({ reason: "VALIDATION_ERROR", details: { fields: [{ field }] } });
  }
});

test("a store has at most fifty keys, however many are asked for at once", async () => {
  const store = await connectedStore();
  const body = { domain: store.domain, name: "Site", access: "read_only" };
  const answers = await Promise.all(
    Array.from({ length: 54 }, () => call("store_api_key_create", body, { user: store.owner })),
  );
  expect(answers.filter(({ body }) => body.reason === "MAX_API_KEYS_REACHED")).toHaveLength(4);
  expect(await list(store)).toHaveLength(50);
});

test("a key's last use is written at most once a minute", async () => {
  const store = await connectedStore();
  const { id, text } = await createKey(store);
  async function use() {
    await check(store.domain, text);
    return Date.parse((await list(store))[0].last_used_at);
  }
  const first = await use();
  expect(first).toBeGreaterThan(0);
  expect(await use()).toBe(first);
  await sql`update internal.store_api_keys set last_used_at = last_used_at - interval '61 seconds' where id = ${id}`;
  expect(await use()).toBeGreaterThan(first);
});

test.each([
  ["an uninstall", (shop) => shopify.uninstall(shop)],
  [
    "shop/redact",
    async (shop) => {
      await shopify.uninstall(shop, { deliver: false });
      await shopify.sendWebhook(shop, "shop/redact");
    },
  ],
])("%s ends keys and staff identities, and a reinstall brings no key back", async (_, end) => {
  const store = await connectedStore();
  const { shop, domain } = store;
  const { text } = await createKey(store);
  await openApp(shop);
  await end(shop);

  expect((await check(domain, text)).status).toBe(401);
  expect(await sql`select from internal.shopify_staff where shopify_domain = ${shop.domain}`).toEqual([]);
  expect((await keyActivity(store)).at(-1)).toMatchObject({ action: "api_key.revoked", actor_kind: "shopify" });
  expect((await openApp(shop)).body.connected).toBe(true);
  expect([(await check(domain, text)).status, await list(store)]).toEqual([401, []]);
});

test("a key outlives the owner's own disconnect and reconnect", async () => {
  const store = await connectedStore();
  const { shop, domain, owner: user } = store;
  const { text } = await createKey(store);
  const read = () => call("kustomizer_shopify_metaobject_get", { domain, handle: HANDLE }, withKey(text));
  await call("store_disconnect", { domain }, { user });
  expect((await read()).body.reason).toBe("SHOPIFY_CREDENTIALS_NOT_FOUND");
  await finalize({ shop: shop.domain, ...(await shopify.issueToken(shop)) });
  expect((await read()).status).toBe(200);
});

test("an uninstall whose webhook comes after the reinstall ends the earlier keys alone", async () => {
  const store = await connectedStore();
  const earlier = await createKey(store);
  const { webhook } = await shopify.uninstall(store.shop, { deliver: false });
  await openApp(store.shop);
  const later = await createKey(store);
  expect(JSON.parse((await shopify.deliver(webhook)).body).outcome).toBe("outdated");
  expect([(await check(store.domain, earlier.text)).status, (await check(store.domain, later.text)).status]).toEqual([
    401, 200,
  ]);
});
