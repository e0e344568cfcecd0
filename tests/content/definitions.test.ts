import { expect, test } from "vitest";
import { PAGE_DEFINITION } from "../../supabase/functions/_shared/content/page-definition.ts";
import { call } from "../support/call.ts";
import { asFields, bareStore, PAGE_AS_ANSWERED } from "../support/content.ts";
import { beginInstall } from "../support/oauth.ts";
import { shopify } from "../support/stack.ts";
import { uniqueShop } from "../support/unique.ts";

const OLDER_GRANT = { scopes: ["read_metaobjects", "write_metaobjects"] };
const title = {
  key: "title",
  name: "Heading",
  type: "single_line_text_field",
  required: true,
  validations: [{ name: "max", value: "80" }],
};
const banner = { type: "banner", name: "Banner", publishable: false, fields: [title] };
const inferredBanner = {
  ...banner,
  name: "banner",
  fields: [{ ...title, name: "title", required: false, validations: [] }],
};
const fields = asFields({ title: "Hello" });

test("a new install is asked for the scope", async () => {
  const { authorizeUrl } = await beginInstall(uniqueShop());
  expect(new URL(authorizeUrl).searchParams.get("scope").split(",")).toContain("read_metaobject_definitions");
});

test("with the scope, all are listed, and the page is as the functions know it without", async () => {
  const many = Array.from({ length: 120 }, (_, n) => ({ ...banner, type: `banner_${n}` }));
  const { definitions } = await bareStore({ shop: { definitions: many } });
  expect((await definitions()).body).toEqual({
    ok: true,
    complete: true,
    definitions: [...many, { ...PAGE_DEFINITION, type: expect.stringMatching(PAGE_AS_ANSWERED) }],
  });
});

test("a shop with very many is listed in part, and says so", async () => {
  const many = Array.from({ length: 510 }, (_, n) => ({ ...banner, type: `banner_${n}` }));
  const { body } = await (await bareStore({ shop: { definitions: many } })).definitions();
  expect([body.definitions.length, body.complete]).toEqual([500, false]);
});

test("without it the store works, misses nothing, and lists the page and the types that were saved", async () => {
  const unused = { ...banner, type: "unused" };
  const store = await bareStore({ token: OLDER_GRANT, shop: { definitions: [banner, unused] } });
  const { domain, owner: user, shop, save, remove, definitions } = store;
  expect((await call("store_get", { domain }, { user })).body.store.missing_scopes).toEqual([]);
  expect((await definitions()).body).toEqual({ ok: true, complete: false, definitions: [PAGE_DEFINITION] });

  expect((await save("home", { fields, status: "ACTIVE" })).status).toBe(200);
  await save({ type: "banner", handle: "first" }, { fields });
  expect((await definitions()).body.definitions).toEqual([PAGE_DEFINITION, inferredBanner]);

  await save({ type: "banner", handle: "second" }, { fields });
  await remove({ type: "banner", handle: "second" });
  await expect.poll(async () => (await definitions()).body.definitions).toEqual([PAGE_DEFINITION, inferredBanner]);

  await shopify.setScopes(shop, [...OLDER_GRANT.scopes, "read_metaobject_definitions"], { deliver: false });
  expect((await definitions()).body.complete).toBe(true);
});

test("a pasted token is not offered the page, which it cannot reach", async () => {
  const { domain, owner: user, shop, save, definitions } = await bareStore();
  const { access_token } = await shopify.issueToken(shop, { kind: "custom-app", ...OLDER_GRANT });
  await call("owner_shopify_credentials_upsert", { domain, shopify_domain: shop.domain, access_token }, { user });
  expect((await definitions()).body).toEqual({ ok: true, complete: false, definitions: [] });
  expect((await save("home", { fields })).body.userErrors).toMatchObject([{ code: "UNDEFINED_OBJECT_TYPE" }]);
});

test("an outage is not taken for a missing scope", async () => {
  const { shop, definitions } = await bareStore();
  await shopify.addFault(shop, { on: "graphql", kind: "gateway-error", times: "until-cleared" });
  expect((await definitions()).body.reason).toBe("SHOPIFY_UNAVAILABLE");
});
