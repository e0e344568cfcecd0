import { expect, test } from "vitest";
import { createUser } from "../support/accounts.ts";
import { call } from "../support/call.ts";
import { insertLegacyShop } from "../support/legacy.ts";
import { claimRoute, installOverOAuth } from "../support/oauth.ts";
import { shopify, stack } from "../support/stack.ts";
import { HANDLE } from "../support/stores.ts";
import { uniqueDomain, uniqueShop } from "../support/unique.ts";

test("a merchant installs, claims, edits, uninstalls and reconnects", async () => {
  const domain = uniqueShop();
  const user = await createUser();
  const { landing, claimCookie } = await installOverOAuth(domain);
  expect(landing.href).toBe(`${stack.url}/app/stores?shopify=connected&shop=${domain}`);
  expect((await claimRoute("POST", { user, cookie: claimCookie })).body).toEqual({ ok: true, domain });

  const handle = { type: "$app:page", handle: "home" };
  const fields = [{ key: "title", value: "Hello" }];
  const read = () => call("kustomizer_shopify_metaobject_get", { domain, handle }, { user });
  const connections = async () => (await call("owner_store_connections_get", {}, { user })).body.connections;
  expect((await read()).body).toEqual({ ok: true, metaobject: null });
  const saved = await call("kustomizer_shopify_metaobject_upsert", { domain, handle, fields }, { user });
  expect(saved.body).toMatchObject({ ok: true, userErrors: [] });
  await shopify.expireAccessTokens(domain);
  expect((await read()).body.metaobject.fields).toContainEqual(expect.objectContaining(fields[0]));

  const { delivery } = await shopify.uninstall(domain);
  expect(JSON.parse(delivery.body)).toMatchObject({ ok: true, revoked_domains: [domain] });
  expect(await connections()).toMatchObject([{ domain, role: "owner", connected: false }]);
  expect((await read()).body.reason).toBe("SHOPIFY_CREDENTIALS_NOT_FOUND");

  await installOverOAuth(domain);
  expect(await connections()).toMatchObject([{ domain, connected: true }]);
  expect((await read()).body.metaobject.fields).toContainEqual(expect.objectContaining(fields[0]));
  expect((await call("store_get", { domain }, { user })).body.store).toMatchObject({ missing_scopes: [] });
  const { activity } = (await call("store_activity_list", { domain }, { user })).body;
  expect(activity.map((entry) => entry.action).reverse()).toEqual([
    "store.created",
    "store.connected",
    "store.claimed",
    "metaobject.saved",
    "store.uninstalled",
    "store.connected",
  ]);
});

test("a legacy owner syncs, and their token is migrated when Shopify refuses it", async () => {
  const user = await createUser();
  const domain = uniqueDomain();
  const shop = await shopify.createShop({ name: uniqueShop() });
  const { access_token } = await shopify.issueToken(shop, { kind: "non-expiring" });
  await insertLegacyShop({
    shopifyDomain: ` HTTPS://${shop.domain}.myshopify.com/ `,
    allowedDomains: [null, shop.domain, `https://WWW.${domain}/a`],
    ownerEmail: ` ${user.email.toUpperCase()}`,
    accessToken: access_token,
  });
  expect((await call("sync_owner_stores_from_legacy", undefined, { user })).body).toEqual({
    ok: true,
    synced: 1,
    credentials_synced: 1,
    stores: [{ domain, shopify_domain: shop.domain, source: "shops", credentials: "imported" }],
    skipped: [],
  });

  await shopify.configure(shop, { refuseNonExpiringTokens: true });
  expect((await call("kustomizer_shopify_metaobject_get", { domain, handle: HANDLE }, { user })).status).toBe(200);
  expect(await shopify.count(shop, "migration")).toBe(1);
});
