import { expect, test } from "vitest";
import { page, read, remove, save } from "./metaobject-calls.ts";
import { control, installedShop, origin } from "./own-simulator.ts";

const CONFIG = { type: "kustomizer_config", handle: "main" };
const refusal = (code, path, elementKey = null) => [{ code, field: path.split("."), elementKey }];

test("a handle is lowercased, and names the entry until it has a title", async () => {
  const shop = await installedShop();
  const { metaobject } = await save(shop, page("About-Us"));
  expect(metaobject).toMatchObject({ handle: "about-us", displayName: "About Us" });
  expect(metaobject.updatedAt).toMatch(/T\d\d:\d\d:\d\dZ$/);
  await save(shop, page("about-us"), { title: "The studio" });
  expect(await read(shop, page("ABOUT-US"))).toMatchObject({ id: metaobject.id, displayName: "The studio" });
});

test.each([
  ["a b", "INVALID"],
  ["sale!", "INVALID"],
  ["a".repeat(256), "TOO_LONG"],
])("the handle %.9s is %s", async (handle, code) => {
  expect((await save(await installedShop(), page(handle))).userErrors).toEqual(refusal(code, "handle.handle"));
});

test("an empty handle makes a new entry each time", async () => {
  const shop = await installedShop();
  await save(shop, page(""));
  await save(shop, page(""));
  expect(await control.metaobjects(shop)).toHaveLength(2);
});

test("a new page is a draft, and its status and its fields change apart", async () => {
  const shop = await installedShop();
  const state = ({ metaobject }) => [metaobject.capabilities.publishable.status, metaobject.fields[0].value];
  expect(state(await save(shop, page("home"), { title: "Home" }))).toEqual(["DRAFT", "Home"]);
  expect(state(await save(shop, page("home"), undefined, "ACTIVE"))).toEqual(["ACTIVE", "Home"]);
  expect(state(await save(shop, page("home"), { title: "" }))).toEqual(["ACTIVE", null]);
});

test("a type that is not publishable has no status, and takes none", async () => {
  const shop = await installedShop();
  expect((await save(shop, CONFIG)).metaobject.capabilities).toEqual({ publishable: null });
  expect((await save(shop, CONFIG, {}, "ACTIVE")).userErrors).toEqual(
    refusal("CAPABILITY_NOT_ENABLED", "metaobject.capabilities.publishable"),
  );
});

test("a bad, missing or removed field is named in elementKey", async () => {
  const shop = await installedShop();
  await save(shop, CONFIG, { title: "Before" });
  await control.define(shop, { type: CONFIG.type, fields: [{ key: "count", type: "number_integer", required: true }] });
  const errors = async (fields) => (await save(shop, CONFIG, fields)).userErrors;
  expect(await errors({ count: "x" })).toEqual(refusal("INVALID_VALUE", "metaobject.fields.0", "count"));
  expect(await errors({ count: "" })).toEqual(refusal("OBJECT_FIELD_REQUIRED", "metaobject", "count"));
  expect(await errors({ count: "1", title: "x" })).toEqual(
    refusal("UNDEFINED_OBJECT_FIELD", "metaobject.fields.1", "title"),
  );
});

test("a deleted entry is not found again, and comes back under a new id", async () => {
  const shop = await installedShop();
  const { id } = (await save(shop, page("home"))).metaobject;
  expect(await remove(shop, id)).toEqual({ deletedId: id, userErrors: [] });
  expect(await read(shop, page("home"))).toBeNull();
  expect((await save(shop, page("home"))).metaobject.id).not.toBe(id);
  expect(await remove(shop, id)).toEqual({ deletedId: null, userErrors: refusal("RECORD_NOT_FOUND", "id") });
});

test("the merchant's edits are checked like the app's, and show on the admin page", async () => {
  const shop = await installedShop({}, { definitions: [{ type: "$app:locked", admin: "merchant_read", fields: [] }] });
  const edit = (change) => control.saveMetaobject(shop, { ...page("Home"), ...change });
  await edit({ fields: { title: "Welcome" }, status: "ACTIVE" });
  await expect(edit({ fields: { layout: "{" } })).rejects.toThrow("INVALID_VALUE layout");
  await expect(edit({ type: "$app:locked" })).rejects.toThrow("NOT_AUTHORIZED");
  expect((await read(shop, page("home"))).displayName).toBe("Welcome");

  const shown = await (await fetch(`${origin}/${shop.domain}/admin`)).text();
  expect(shown).toContain("<td>ACTIVE</td>");
  expect(shown).toContain(await control.storefrontToken(shop));

  await control.deleteMetaobject(shop, page("home"));
  await expect(control.deleteMetaobject(shop, page("home"))).rejects.toThrow("RECORD_NOT_FOUND");
});
