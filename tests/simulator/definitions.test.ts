import { expect, test } from "vitest";
import { definitions, listed, page, read, remove, save } from "./metaobject-calls.ts";
import { app, authorizePath, control, installedShop, newShop, origin, PAGE_TYPE, submit } from "./own-simulator.ts";

const scopes = ["write_metaobjects", "read_metaobject_definitions"];
const typesOf = async (shop) => (await control.getShop(shop)).definitions.map(({ type }) => type);

test.each([
  ["the consent page", (shop) => control.consent(origin + authorizePath(shop.domain))],
  ["managed installation", (shop) => submit(`/${shop.domain}/admin/app`)],
  ["issueToken", (shop) => control.issueToken(shop)],
  ["idToken", (shop) => control.idToken(shop)],
])("a new shop has no definitions, and %s adds the app's", async (_name, install) => {
  const shop = await newShop({ definitions: undefined });
  expect(await typesOf(shop)).toEqual([]);
  await install(shop);
  expect(await typesOf(shop)).toEqual([`app--${await control.appId()}--page`]);
});

test("definitions are listed in pages, with what shopify.app.toml declares", async () => {
  const validations = [{ name: "max", value: "5" }];
  const fields = [{ key: "chest_width", type: "number_integer", required: true, validations }];
  const shop = await installedShop({ scopes }, { definitions: [{ type: "Size_Guide", fields }] });
  const first = (await definitions(shop, { first: 1 })).data.metaobjectDefinitions;
  const second = (await definitions(shop, { after: first.pageInfo.endCursor })).data.metaobjectDefinitions;
  expect([first.pageInfo.hasNextPage, second.pageInfo.hasNextPage]).toEqual([true, false]);
  expect([...first.nodes, ...second.nodes]).toEqual([
    {
      type: "size_guide",
      name: "Size Guide",
      displayNameKey: null,
      capabilities: { publishable: { enabled: false } },
      fieldDefinitions: [{ ...fields[0], name: "Chest Width", type: { name: "number_integer" } }],
    },
    {
      type: PAGE_TYPE,
      name: "Page",
      displayNameKey: "title",
      capabilities: { publishable: { enabled: true } },
      fieldDefinitions: [
        { key: "title", name: "Title", required: false, type: { name: "single_line_text_field" }, validations: [] },
        { key: "layout", name: "Layout", required: false, type: { name: "json" }, validations: [] },
      ],
    },
  ]);
});

test("listing definitions needs a scope of its own", async () => {
  const shop = await installedShop({ scopes: ["write_metaobjects"] });
  expect(await definitions(shop)).toMatchObject({ data: null, errors: [{ extensions: { code: "ACCESS_DENIED" } }] });
});

test("$app:page is answered with the app's id, and both names in any case are one type", async () => {
  const shop = await installedShop();
  const { metaobject } = await save(shop, page("home"));
  expect(metaobject.type).toBe(`app--${app.id}--page`);
  for (const type of [PAGE_TYPE, PAGE_TYPE.toUpperCase(), "$app:Page"]) {
    expect(await read(shop, { type, handle: "home" })).toEqual(metaobject);
  }
});

test("a custom app's token reaches the merchant's types, and none of the app's", async () => {
  const shop = await installedShop({}, { settings: { indexLagMs: 0 } });
  const { id } = (await save(shop, page("home"))).metaobject;
  const custom = { ...shop, access: (await control.issueToken(shop, { kind: "custom-app", scopes })).access_token };
  for (const type of ["$app:page", PAGE_TYPE]) {
    expect(await read(custom, { type, handle: "home" })).toBeNull();
    expect(await listed(custom, { type })).toEqual([]);
    expect((await save(custom, { type, handle: "home" })).userErrors).toMatchObject([
      { code: "UNDEFINED_OBJECT_TYPE" },
    ]);
  }
  expect((await remove(custom, id)).userErrors).toMatchObject([{ code: "RECORD_NOT_FOUND" }]);
  expect((await definitions(custom)).data.metaobjectDefinitions.nodes).toMatchObject([{ type: "kustomizer_config" }]);
});

test.each([
  [undefined, ["kustomizer_config", PAGE_TYPE]],
  [true, ["kustomizer_config"]],
])("with uninstallDeletesAppData %s, an uninstall leaves %j", async (uninstallDeletesAppData, kept) => {
  const shop = await installedShop({}, { settings: { uninstallDeletesAppData } });
  await control.saveMetaobject(shop, [{ type: "kustomizer_config", handle: "main" }, page("home")]);
  await control.uninstall(shop, { deliver: false });
  expect(await typesOf(shop)).toEqual(kept);
  await control.issueToken(shop);
  expect((await control.metaobjects(shop)).map(({ type }) => type)).toEqual(kept);
});
