import "@shopify/shopify-api/adapters/web-api";
import { LogSeverity, RequestedTokenType, shopifyApi } from "@shopify/shopify-api";
import { setAbstractFetchFunc } from "@shopify/shopify-api/runtime";
import { expect, test } from "vitest";
import { app, control, graphql, installedShop, newShop, origin, submit } from "./own-simulator.ts";

setAbstractFetchFunc((url, init) => fetch(`${origin}/${String(url).replace("https://", "")}`, init));

const shopify = shopifyApi({
  apiKey: app.clientId,
  apiSecretKey: app.clientSecret,
  scopes: app.scopes,
  hostName: new URL(app.url).host,
  hostScheme: "http",
  apiVersion: "2026-10",
  isEmbeddedApp: true,
  logger: { level: LogSeverity.Error },
});

async function authorize(shop, isOnline) {
  const rawRequest = new Request(app.url);
  const begun = await shopify.auth.begin({ shop, callbackPath: "/callback", isOnline, rawRequest });
  const cookie = begun.headers
    .getSetCookie()
    .map((line) => line.split(";")[0])
    .join("; ");
  const callback = await control.consent(begun.headers.get("location"));
  return (await shopify.auth.callback({ rawRequest: new Request(callback, { headers: { cookie } }), expiring: true }))
    .session;
}

async function shopIdSeenBy(session) {
  return (await new shopify.clients.Graphql({ session }).request("{ shop { id } }")).data.shop.id;
}

test("code grant begun under an alias, then a refresh", async () => {
  const shop = await newShop({ aliases: ["renamed"] });
  const session = await authorize("renamed.myshopify.com", false);
  expect(session).toMatchObject({ shop: shop.domain, isOnline: false, expires: expect.any(Date) });

  const refreshed = await shopify.auth.refreshToken({ shop: shop.domain, refreshToken: session.refreshToken });
  expect(refreshed.session.accessToken).not.toBe(session.accessToken);
  expect(await shopIdSeenBy(refreshed.session)).toBe(`gid://shopify/Shop/${shop.id}`);
});

test("per-user code grant on a shop that did not exist", async () => {
  const session = await authorize("newcomer.myshopify.com", true);
  expect(session.onlineAccessInfo.associated_user).toMatchObject({ email_verified: true, account_owner: true });
});

test("ID token, exchanged offline and online", async () => {
  const shop = await newShop({ staff: [{ email: "staff@brand.example", emailVerified: false }] });
  const sessionToken = await control.idToken(shop, { user: "staff@brand.example" });
  expect((await shopify.session.decodeSessionToken(sessionToken)).dest).toBe(`https://${shop.domain}`);

  const exchange = async (requestedTokenType) =>
    (await shopify.auth.tokenExchange({ shop: shop.domain, sessionToken, requestedTokenType, expiring: true })).session;
  const offline = await exchange(RequestedTokenType.OfflineAccessToken);
  expect(offline.refreshToken).toMatch(/^shprt_/);
  expect(await shopIdSeenBy(offline)).toBe(`gid://shopify/Shop/${shop.id}`);
  expect((await exchange(RequestedTokenType.OnlineAccessToken)).onlineAccessInfo.associated_user).toMatchObject({
    email: "staff@brand.example",
    email_verified: false,
    account_owner: false,
  });
});

test("migration", async () => {
  const shop = await installedShop({ kind: "non-expiring" });
  const { session } = await shopify.auth.migrateToExpiringToken({
    shop: shop.domain,
    nonExpiringOfflineAccessToken: shop.access,
  });
  expect(await shopIdSeenBy(session)).toBe(`gid://shopify/Shop/${shop.id}`);
  expect((await graphql(shop)).status).toBe(401);
});

test.each(Object.keys(app.webhooks))("%s is accepted, unless another secret signed it", async (topic) => {
  const shop = await newShop();
  const check = ({ url, headers, body }) =>
    shopify.webhooks.validate({ rawBody: body, rawRequest: new Request(url, { method: "POST", headers }) });
  expect(await check(await control.buildWebhook(shop, topic))).toMatchObject({ valid: true, domain: shop.domain });
  expect(await check(await control.buildWebhook(shop, topic, { secret: "other" }))).toMatchObject({ valid: false });
});

test("opening the app installs it, and frames a signed URL with an ID token", async () => {
  const shop = await newShop();
  const opened = await submit(`/${shop.domain}/admin/app`);
  const page = await (await fetch(origin + opened.headers.get("location"))).text();
  const query = Object.fromEntries(new URL(page.match(/src="([^"]+)"/)[1].replaceAll("&amp;", "&")).searchParams);

  expect(await control.isInstalled(shop)).toBe(true);
  expect(await shopify.utils.validateHmac(query)).toBe(true);
  expect((await shopify.session.decodeSessionToken(query.id_token)).sub).toBe(String(shop.staff[0].id));
});
