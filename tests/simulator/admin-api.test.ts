import { expect, test } from "vitest";
import { control, graphql, installedShop, newShop, upsert } from "./own-simulator.ts";

test("an upsert patches, and every defined key is listed", async () => {
  const shop = await installedShop();
  await upsert(shop, { title: "One" });
  expect((await upsert(shop, { count: "2" })).body.data.metaobjectUpsert.metaobject.fields).toEqual([
    { key: "title", value: "One" },
    { key: "settings", value: null },
    { key: "count", value: "2" },
  ]);
  const generated = await upsert(shop, {}, { handle: "" });
  expect(generated.body.data.metaobjectUpsert.metaobject.handle).toMatch(/^kustomizer-config-\w+$/);
});

test.each([
  ["a fraction", { title: "Fine", count: "1.5" }, {}, "INVALID_VALUE", "metaobject.fields.1"],
  ["broken JSON", { settings: "{" }, {}, "INVALID_VALUE", "metaobject.fields.0"],
  ["two lines", { title: "a\nb" }, {}, "INVALID_VALUE", "metaobject.fields.0"],
  ["over 64 KB", { title: "é".repeat(32_769) }, {}, "INVALID_VALUE", "metaobject.fields.0"],
  ["an unknown key", { other: "x" }, {}, "UNDEFINED_OBJECT_FIELD", "metaobject.fields.0"],
  ["an unknown type", {}, { type: "other" }, "UNDEFINED_OBJECT_TYPE", "handle.type"],
])("%s is refused, and nothing is written", async (_name, fields, handle, code, path) => {
  const shop = await installedShop();
  expect((await upsert(shop, fields, handle)).body.data.metaobjectUpsert).toEqual({
    metaobject: null,
    userErrors: [{ code, field: path.split(".") }],
  });
  expect(await control.metaobjects(shop)).toEqual([]);
});

test("scopes are checked on each call, and write implies read", async () => {
  const shop = await installedShop({ scopes: ["write_metaobjects"] });
  const denied = { status: 200, body: { errors: [{ extensions: { code: "ACCESS_DENIED" } }] } };
  const read = () => graphql(shop, '{ metaobjectByHandle(handle: { type: "abc", handle: "a" }) { id } }');
  const { body } = await read();
  expect([body.data, body.errors]).toEqual([{ metaobjectByHandle: null }, undefined]);

  await control.setScopes(shop, ["read_products"], { deliver: false });
  expect(await upsert(shop, {})).toMatchObject(denied);
  expect(await read()).toMatchObject(denied);

  await control.setScopes(shop, ["read_metaobjects"], { deliver: false });
  expect(await upsert(shop, {})).toMatchObject(denied);
  expect((await read()).body.data).toEqual({ metaobjectByHandle: null });
});

test("an empty bucket throttles with HTTP 200 and the cost figures", async () => {
  const shop = await installedShop({}, { settings: { bucketSize: 15, restoreRate: 0.001 } });
  const mutate = () => graphql(shop, 'mutation { metaobjectDelete(id: "1") { deletedId } }');
  await mutate();
  expect(await mutate()).toMatchObject({
    status: 200,
    body: {
      errors: [{ extensions: { code: "THROTTLED" } }],
      extensions: { cost: { requestedQueryCost: 10, throttleStatus: { currentlyAvailable: 5, restoreRate: 0.001 } } },
    },
  });
});

test.each([
  ["frozen", 402],
  ["locked", 423],
  ["closed", 404],
])("a %s shop answers %i", async (status, expected) => {
  const shop = await installedShop();
  await control.configure(shop, { status });
  expect((await graphql(shop)).status).toBe(expected);
});

test("a wrong shop, version, token or field is refused", async () => {
  const shop = await installedShop();
  expect((await graphql({ ...shop, domain: "unknown.myshopify.com" })).status).toBe(404);
  expect((await graphql({ ...shop, version: "2026-11" })).status).toBe(404);
  expect((await graphql({ ...shop, domain: (await newShop()).domain })).status).toBe(401);
  expect((await graphql({ ...shop, access: shop.refresh })).status).toBe(401);
  expect((await graphql(shop, "{ shop { other } }")).body.errors[0].message).toContain("other");
});
