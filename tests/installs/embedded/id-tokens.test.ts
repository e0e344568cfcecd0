import "@shopify/shopify-api/adapters/web-api";
import { LogSeverity, shopifyApi } from "@shopify/shopify-api";
import { decodeJwt, SignJWT, UnsecuredJWT } from "jose";
import { beforeAll, expect, test } from "vitest";
import type { ShopInfo } from "../../../local/shopify/control-client.ts";
import { createUser } from "../../support/accounts.ts";
import { call } from "../../support/call.ts";
import { newShop, openApp } from "../../support/embedded.ts";
import { shopify, sql, stack } from "../../support/stack.ts";
import { uniqueName, uniqueShop } from "../../support/unique.ts";

const RETRY_HEADER = "x-shopify-retry-invalid-session-request";
const { SHOPIFY_APP_CLIENT_ID: clientId, SHOPIFY_APP_CLIENT_SECRET: clientSecret } = stack.env;

const sdk = shopifyApi({
  apiKey: clientId,
  apiSecretKey: clientSecret,
  hostName: new URL(stack.url).host,
  apiVersion: "2026-10",
  isEmbeddedApp: true,
  logger: { level: LogSeverity.Error },
});

const now = () => Math.floor(Date.now() / 1000);
const withClaims = (claims) => (shop) => shopify.idToken(shop, { claims: claims(shop) });
const goodClaims = async (shop) => decodeJwt(await shopify.idToken(shop));

const ACCEPTED = {
  "as App Bridge gives it": withClaims(() => ({})),
  "expired, within the leeway": withClaims(() => ({ exp: now() - 1 })),
  "early, within the leeway": withClaims(() => ({ nbf: now() + 9 })),
  "with a claim that we do not know": withClaims(() => ({ sig: "more" })),
};

const REFUSED_BY_BOTH = {
  "signed with another secret": (shop) => shopify.idToken(shop, { secret: uniqueName("secret") }),
  expired: withClaims(() => ({ exp: now() - 11 })),
  early: withClaims(() => ({ nbf: now() + 60 })),
  "for another app": withClaims(() => ({ aud: "another-app" })),
  "for a list of apps": withClaims(() => ({ aud: [clientId, "another-app"] })),
  "for no app": withClaims(() => ({ aud: null })),
  "with an expiry that is text": withClaims(() => ({ exp: String(now() + 60) })),
  unsigned: async (shop) => new UnsecuredJWT(await goodClaims(shop)).encode(),
  "signed with HS512": async (shop) =>
    new SignJWT(await goodClaims(shop)).setProtectedHeader({ alg: "HS512" }).sign(Buffer.from(clientSecret)),
  "changed after signing": async (shop) => {
    const [header, , signature] = (await shopify.idToken(shop)).split(".");
    return [header, (await shopify.idToken(shop, { claims: { sub: "1" } })).split(".")[1], signature].join(".");
  },
  "cut short": async (shop) => (await shopify.idToken(shop)).slice(0, -8),
};

/** Shopify's documentation asks for these checks, and its SDK leaves them to the app. */
const REFUSED_BY_US_ALONE = {
  "issued by another shop": withClaims(() => ({ iss: `https://${uniqueShop()}/admin` })),
  "meant for another shop": withClaims(() => ({ dest: `https://${uniqueShop()}` })),
  "for a host that is no shop": withClaims(() => ({ iss: "https://a.example/admin", dest: "https://a.example" })),
  "for a shop over HTTP": withClaims(({ domain }) => ({ iss: `http://${domain}/admin`, dest: `http://${domain}` })),
  "for no shop": withClaims(() => ({ dest: null })),
  "for no person": withClaims(() => ({ sub: null })),
  "with no expiry": withClaims(() => ({ exp: null })),
  "with no start": withClaims(() => ({ nbf: null })),
};

function sdkAccepts(token: string) {
  return sdk.session.decodeSessionToken(token).then(
    () => true,
    () => false,
  );
}

let installed: ShopInfo;
beforeAll(async () => {
  installed = await newShop();
  await openApp(installed);
});

test.each(Object.entries(ACCEPTED))("a token %s is accepted, as by Shopify's SDK", async (_, make) => {
  const token = await make(installed);
  const [accepted, { body }] = await Promise.all([
    sdkAccepts(token),
    call("kustomizer_auth", { domain: installed.domain }, { user: { token } }),
  ]);
  expect([accepted, body.store_user]).toEqual([true, { role: "owner", status: "active" }]);
});

test.each([
  ...Object.entries(REFUSED_BY_BOTH).map(([name, make]) => ({ name, make, sdkVerdict: "refuses" })),
  ...Object.entries(REFUSED_BY_US_ALONE).map(([name, make]) => ({ name, make, sdkVerdict: "accepts" })),
])("a token $name, which Shopify's SDK $sdkVerdict, gets 401 and has no effect", async ({ make, sdkVerdict }) => {
  const shop = await newShop();
  const user = { token: await make(shop) };
  expect(await sdkAccepts(user.token)).toBe(sdkVerdict === "accepts");

  for (const { status, headers } of [
    await call("shopify_session", undefined, { user }),
    await call("kustomizer_auth", { domain: installed.domain }, { user: { token: await make(installed) } }),
  ]) {
    expect([status, headers.get(RETRY_HEADER)]).toEqual([401, "1"]);
  }
  expect(await shopify.requests(shop)).toEqual([]);
  expect(
    await sql`
      select from stores where shopify_domain = ${shop.domain}
      union all select from internal.shopify_staff where shopify_domain = ${shop.domain}
      union all select from internal.install_leases where shopify_domain = ${shop.domain}
      union all select from internal.rate_limits where strpos(rate_key, ${shop.domain}) > 0`,
  ).toEqual([]);
});

test("no token, a portal user's token, and one from a shop without the app get the same refusal", async () => {
  const uninstalled = { token: await shopify.idToken(await newShop(), { install: false }) };
  for (const user of [undefined, { token: "nonsense" }, await createUser(), uninstalled]) {
    const { status, headers } = await call("shopify_session", undefined, { user });
    expect([status, headers.get(RETRY_HEADER)]).toEqual([401, "1"]);
  }
});
