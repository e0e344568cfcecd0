import { expect, test } from "vitest";
import { asFields, bareStore, PAGE_AS_ANSWERED } from "../support/content.ts";
import { shopify } from "../support/stack.ts";

const fields = asFields({ title: "Home" });

async function shopperSees(shop, { type, handle }) {
  const answer = await fetch(`${shopify.origin}/${shop.domain}/api/2026-10/graphql.json`, {
    method: "POST",
    headers: {
      "content-type": "application/json",
      "x-shopify-storefront-access-token": await shopify.storefrontToken(shop),
    },
    body: JSON.stringify({
      query:
        'query ($handle: MetaobjectHandleInput!) { metaobject(handle: $handle) { field(key: "title") { value } } }',
      variables: { handle: { type, handle } },
    }),
  });
  return (await answer.json()).data.metaobject?.field.value ?? null;
}

test("a shop with no definitions of its own saves a page, which the storefront sees only while it is published", async () => {
  const { shop, save, remove, activity } = await bareStore();
  const { metaobject } = (await save("home", { fields })).body;
  expect(metaobject).toMatchObject({
    type: expect.stringMatching(PAGE_AS_ANSWERED),
    displayName: "Home",
    status: "DRAFT",
    fields: [
      { key: "title", type: "single_line_text_field", value: "Home" },
      { key: "layout", type: "json", value: null },
    ],
  });
  const seen = () => shopperSees(shop, metaobject);
  expect(await seen()).toBeNull();

  await save("home", { status: "ACTIVE" });
  expect(await seen()).toBe("Home");
  await save("home", { fields: asFields({ title: "Welcome" }) });
  expect(await seen()).toBe("Welcome");
  await save("home", { status: "DRAFT", fields: [] });
  expect(await seen()).toBeNull();
  await save("home", { status: "ACTIVE", fields });
  expect(await seen()).toBe("Home");
  expect((await remove("home")).body).toEqual({ ok: true, deleted: true });
  expect(await seen()).toBeNull();

  const logged = (await activity()).filter(({ action }) => action.startsWith("metaobject.")).reverse();
  expect(logged.map(({ action, details }) => [action, details.status, details.keys])).toEqual([
    ["metaobject.saved", undefined, ["title"]],
    ["metaobject.saved", "ACTIVE", []],
    ["metaobject.saved", undefined, ["title"]],
    ["metaobject.saved", "DRAFT", []],
    ["metaobject.saved", "ACTIVE", ["title"]],
    ["metaobject.deleted", undefined, undefined],
  ]);
});

test("a status for a type that is not publishable is refused with the reason, and nothing is saved", async () => {
  const definitions = [{ type: "banner", fields: [{ key: "title", type: "single_line_text_field" }] }];
  const { save, get } = await bareStore({ shop: { definitions } });
  const handle = { type: "banner", handle: "top" };
  const { status, body } = await save(handle, { fields, status: "ACTIVE" });
  expect([status, body.userErrors]).toMatchObject([422, [{ code: "CAPABILITY_NOT_ENABLED" }]]);
  expect((await get(handle)).body.metaobject).toBeNull();
  expect((await save(handle, { fields, status: null })).body.metaobject.status).toBeNull();
});

test("every spelling names one entry, and a handle that Shopify does not allow is refused", async () => {
  const { shop, save, get } = await bareStore();
  const { id, type } = (await save("Home", { fields })).body.metaobject;
  for (const handle of [
    { type: "$APP:Page", handle: " HOME " },
    { type, handle: "home" },
  ]) {
    expect((await save(handle, { fields })).body.metaobject).toMatchObject({ id, handle: "home" });
    expect((await get(handle)).body.metaobject.id).toBe(id);
  }
  const { status, body } = await save("hello world!", { fields });
  expect([status, body.userErrors]).toMatchObject([422, [{ code: "INVALID", field: ["handle", "handle"] }]]);
  expect(await shopify.metaobjects(shop)).toHaveLength(1);
});

test("what was read can be sent back as it is, and a null clears", async () => {
  const { save, get } = await bareStore();
  await save("home", { fields });
  const { metaobject: read } = (await get("home")).body;
  const again = await save("home", { fields: read.fields, status: read.status });
  expect([again.status, again.body.metaobject.fields]).toEqual([200, read.fields]);
  const cleared = await save("home", { fields: asFields({ title: null }) });
  expect(cleared.body.metaobject.fields.map(({ value }) => value)).toEqual([null, null]);
});

test("a refusal names the field, and a save must change something", async () => {
  const { save } = await bareStore();
  expect((await save("home", { fields: asFields({ layout: "{" }) })).body.userErrors).toMatchObject([
    { elementKey: "layout" },
  ]);
  expect((await save("home", {})).body.message).toBe("fields is required.");
  expect((await save("home", { status: "LIVE" })).body.message).toBe("status must be one of: ACTIVE, DRAFT.");
});

test("deleting says whether there was an entry, even if Shopify's first answer is lost, and logs it once", async () => {
  const { shop, save, remove, activity } = await bareStore();
  const { id, type } = (await save("home", { fields })).body.metaobject;
  await shopify.addFault(shop, { on: "graphql", operation: "metaobjectDelete", kind: "lost-answer" });
  expect((await remove("Home")).body.deleted).toBe(true);
  expect(await shopify.count(shop, "metaobjectDelete")).toBe(1);
  expect((await remove("home")).body.deleted).toBe(false);
  expect((await remove({ type: "not_defined", handle: "home" })).body.deleted).toBe(false);
  expect((await activity()).filter(({ action }) => action === "metaobject.deleted")).toMatchObject([
    { actor_kind: "user", details: { id, type, handle: "home" } },
  ]);
});
