import { randomBytes } from "node:crypto";
import { expect, test } from "vitest";
import { call } from "../support/call.ts";
import { functionsWith, shopify, sql, stack } from "../support/stack.ts";
import { connectedStore, HANDLE } from "../support/stores.ts";

const GET = "kustomizer_shopify_metaobject_get";
const UPSERT = "kustomizer_shopify_metaobject_upsert";
const title = { key: "title", value: `Zoë's "shop" <b>🛍</b> \\ $1 { } ` };

test("a save patches the given fields, and is logged with its actor and no value", async () => {
  const { owner: user, domain } = await connectedStore();
  const settings = { key: "settings", value: JSON.stringify({ text: "[{".repeat(30_000) }) };
  await call(UPSERT, { domain, handle: HANDLE, fields: [title] }, { user });
  const headers = { "x-kustomizer-service-key": stack.env.KUSTOMIZER_SERVICE_KEY };
  const saved = await call(UPSERT, { domain, email: user.email, handle: HANDLE, fields: [settings] }, { headers });

  const { metaobject } = (await call(GET, { domain, handle: HANDLE }, { user })).body;
  expect(saved.body).toEqual({ ok: true, metaobject, userErrors: [] });
  expect(metaobject).toMatchObject({ ...HANDLE, fields: [title, settings, { key: "count", value: null }] });
  const { activity } = (await call("store_activity_list", { domain, limit: 2 }, { user })).body;
  expect(activity.map(({ actor_kind, actor, details }) => [actor_kind, actor, details])).toEqual([
    ["service", user.email, { id: metaobject.id, ...HANDLE, keys: ["settings"] }],
    ["user", user.email, { id: metaobject.id, ...HANDLE, keys: ["title"] }],
  ]);
});

test("Shopify's refusal is a 422 with its errors, and is not logged as a save", async () => {
  const { owner: user, domain } = await connectedStore();
  const handle = { type: "undefined_type", handle: "main" };
  const { status, body } = await call(UPSERT, { domain, handle, fields: [title] }, { user });
  expect([status, body.reason]).toEqual([422, "SHOPIFY_USER_ERRORS"]);
  expect(body.userErrors).toMatchObject([{ code: "UNDEFINED_OBJECT_TYPE" }]);
  expect((await call("store_activity_list", { domain }, { user })).body.activity[0].action).toBe("store.connected");
});

test("bad input names its field, and never reaches Shopify", async () => {
  const { owner: user, domain, shop } = await connectedStore();
  await shopify.clearRequests(shop);
  const many = Array.from({ length: 41 }, (_, n) => ({ key: `k${n}`, value: "" }));
  for (const [change, field, message] of [
    [{ domain: undefined }, "domain", "is required"],
    [{ domain: 5 }, "domain", "must be a string"],
    [{ domain: "two words" }, "domain", "must be a domain, such as brand.example"],
    [{ handle: "main" }, "handle", "must be an object"],
    [{ handle: { ...HANDLE, handle: " " } }, "handle.handle", "must not be empty"],
    [{ handle: { ...HANDLE, type: "a b" } }, "handle.type", expect.stringContaining("3 to 255 letters")],
    [{ fields: [] }, "fields", "must not be empty"],
    [{ fields: many }, "fields", "must have at most 40 items"],
    [{ fields: [title, title] }, "fields", "must not name a key twice"],
    [{ fields: [{ key: "count", value: 5 }] }, "fields.0.value", "must be a string"],
  ]) {
    const { status, body } = await call(UPSERT, { domain, handle: HANDLE, fields: [title], ...change }, { user });
    expect([status, body.reason, body.details]).toEqual([422, "VALIDATION_ERROR", { fields: [{ field, message }] }]);
  }
  expect(await shopify.count(shop, "graphql")).toBe(0);
});

test.each(["SHOPIFY_TOKEN_ENCRYPTION_KEY_LEGACY", "SHOPIFY_LEGACY_TOKEN_ENCRYPTION_KEY"])(
  "a token under a key in %s is used, and rewritten under the canonical one",
  async (name) => {
    const { owner: user, domain } = await connectedStore();
    const read = (origin: string) => call(GET, { domain, handle: HANDLE }, { user, origin });
    const canonical = { SHOPIFY_TOKEN_ENCRYPTION_KEY: randomBytes(32).toString("hex") };
    const newKeyAlone = await functionsWith(canonical);
    const refused = await read(newKeyAlone);
    expect([refused.status, refused.body.reason]).toEqual([409, "SHOPIFY_CREDENTIALS_RECONNECT_REQUIRED"]);

    const legacyKeys = `${randomBytes(32).toString("base64")}, ${stack.env.SHOPIFY_TOKEN_ENCRYPTION_KEY}`;
    expect((await read(await functionsWith({ ...canonical, [name]: legacyKeys }))).status).toBe(200);
    expect((await read(newKeyAlone)).status).toBe(200);
  },
);

test("ciphertext copied from another store does not open", async () => {
  const [mine, theirs] = [await connectedStore(), await connectedStore()];
  await sql`
    update store_shopify_credentials
    set sealed_tokens = (select sealed_tokens from store_shopify_credentials where shopify_domain = ${theirs.domain})
    where shopify_domain = ${mine.domain}`;
  await shopify.clearRequests(mine.shop);
  expect((await call(GET, { domain: mine.domain, handle: HANDLE }, { user: mine.owner })).status).toBe(409);
  expect(await shopify.count(mine.shop, "graphql")).toBe(0);
});
