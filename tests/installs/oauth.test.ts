import { createHmac } from "node:crypto";
import { afterEach, describe, expect, test, vi } from "vitest";
import { install } from "../../portal/api/installs/install.ts";
import { beginInstall, installOverOAuth, visitCallback } from "../support/oauth.ts";
import { shopify, sql, stack } from "../support/stack.ts";
import { uniqueShop } from "../support/unique.ts";

async function consented(shop = uniqueShop()) {
  const { authorizeUrl, cookie } = await beginInstall(shop);
  return { shop, cookie, url: new URL(await shopify.consent(authorizeUrl)) };
}

function resigned(url: URL, changes: Record<string, string>) {
  const signed = new URL(url);
  for (const [name, value] of Object.entries(changes)) signed.searchParams.set(name, value);
  signed.searchParams.delete("hmac");
  signed.searchParams.sort();
  const hmac = createHmac("sha256", stack.env.SHOPIFY_APP_CLIENT_SECRET).update(signed.searchParams.toString());
  signed.searchParams.set("hmac", hmac.digest("hex"));
  return signed;
}

function credentialsOf(shop: string) {
  return sql`select token_kind, needs_reconnect from store_shopify_credentials where shopify_domain = ${shop}`;
}

describe("the install route", () => {
  afterEach(() => vi.unstubAllEnvs());

  test("sends the merchant to Shopify with a state that only this browser holds", async () => {
    const shop = uniqueShop();
    const { response, authorizeUrl, cookie } = await beginInstall(` HTTPS://${shop.toUpperCase()}/admin `);
    const url = new URL(authorizeUrl);
    expect(response.status).toBe(302);
    expect(url.pathname).toBe(`/${shop}/admin/oauth/authorize`);
    expect(Object.fromEntries(url.searchParams)).toEqual({
      client_id: stack.env.SHOPIFY_APP_CLIENT_ID,
      scope: "read_metaobjects,write_metaobjects,read_metaobject_definitions",
      redirect_uri: `${stack.url}/api/shopify/callback`,
      state: expect.stringMatching(/^[0-9a-f]{64}$/),
    });
    expect(cookie).toBe(`shopify_oauth_state=${url.searchParams.get("state")}`);
    // Longer than the two minutes that a merchant may spend on the consent page.
    expect(response.headers.get("set-cookie")).toMatch(/Max-Age=900;.*HttpOnly.*SameSite=Lax/);
  });

  test("falls back when there is no shop", async () => {
    expect((await beginInstall("")).authorizeUrl).toBe(stack.env.SHOPIFY_INSTALL_FALLBACK_URL);
  });

  test.each(["evil.example", "a.myshopify.com.evil.example", "a.myshopify.com@evil.example"])(
    "refuses %s",
    async (shop) => {
      const { authorizeUrl, cookie } = await beginInstall(shop);
      expect(authorizeUrl).toBe(`${stack.url}/app/stores?shopify=error&reason=INVALID_SHOP`);
      expect(cookie).toBeUndefined();
    },
  );

  function hostedInstall(changes: Record<string, string | undefined> = {}) {
    const env = { ...stack.env, SHOPIFY_ORIGIN_OVERRIDE: undefined, ...changes };
    for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
    return install(new Request("https://portal.example/api/shopify/install?shop=brand.myshopify.com"));
  }

  test("when hosted, addresses the shop itself and marks its cookie Secure", async () => {
    const { headers } = await hostedInstall();
    expect(headers.get("location")).toMatch(/^https:\/\/brand\.myshopify\.com\/admin\/oauth\/authorize\?/);
    expect(headers.get("set-cookie")).toContain("Secure");
  });

  test.each(["SHOPIFY_APP_CLIENT_ID", "SHOPIFY_APP_CLIENT_SECRET", "SHOPIFY_OAUTH_REDIRECT_URI"])(
    "falls back without %s",
    async (name) => {
      const { headers } = await hostedInstall({ [name]: undefined });
      expect(headers.get("location")).toBe(stack.env.SHOPIFY_INSTALL_FALLBACK_URL);
    },
  );

  test("never follows an override that is not loopback", async () => {
    const { headers } = await hostedInstall({ SHOPIFY_ORIGIN_OVERRIDE: "http://127.0.0.1.evil.example" });
    expect(headers.get("location")).toBe(stack.env.SHOPIFY_INSTALL_FALLBACK_URL);
  });
});

describe("the callback", () => {
  test.each(["encoded", "decoded"] as const)(
    "stores an expiring token when values are signed %s",
    async (querySigning) => {
      const shop = await shopify.createShop({ name: uniqueShop(), settings: { querySigning } });
      const { outcome, response } = await installOverOAuth(shop.domain);
      expect(outcome).toEqual({ shopify: "connected", shop: shop.domain });
      expect(await credentialsOf(shop.domain)).toEqual([{ token_kind: "expiring", needs_reconnect: false }]);
      expect(response.headers.getSetCookie()).toEqual([
        expect.stringMatching(/^shopify_oauth_state=; Max-Age=0/),
        expect.stringMatching(/^shopify_store_claim=[0-9a-f]{64}; Max-Age=3600;.*HttpOnly/),
      ]);
    },
  );

  test("takes the shop's permanent name when the merchant began with an alias", async () => {
    const alias = uniqueShop("alias");
    const shop = await shopify.createShop({ name: uniqueShop(), aliases: [alias] });
    expect((await installOverOAuth(alias)).outcome).toEqual({ shopify: "connected", shop: shop.domain });
  });

  const minutesAgo = (minutes: number) => String(Math.floor(Date.now() / 1000) - minutes * 60);
  const edited = (edit: (query: URLSearchParams) => void) => (url: URL) => {
    edit(url.searchParams);
    return url;
  };

  test.each([
    ["a changed shop", edited((query) => query.set("shop", uniqueShop())), "INVALID_CALLBACK_HMAC"],
    ["an added parameter", edited((query) => query.set("extra", "1")), "INVALID_CALLBACK_HMAC"],
    ["a second shop", edited((query) => query.append("shop", uniqueShop())), "INVALID_CALLBACK"],
    ["no hmac", edited((query) => query.delete("hmac")), "INVALID_CALLBACK"],
    ["no code", edited((query) => query.delete("code")), "INVALID_CALLBACK"],
    ["a declined consent", edited((query) => query.set("error", "access_denied")), "INSTALL_CANCELLED"],
    ["an old timestamp", (url: URL) => resigned(url, { timestamp: minutesAgo(10) }), "CALLBACK_EXPIRED"],
    ["a future timestamp", (url: URL) => resigned(url, { timestamp: minutesAgo(-10) }), "CALLBACK_EXPIRED"],
    ["a timestamp that is no number", (url: URL) => resigned(url, { timestamp: "now" }), "CALLBACK_EXPIRED"],
    ["another state", (url: URL) => resigned(url, { state: "0".repeat(64) }), "INVALID_OAUTH_STATE"],
    ["a signed host that is no shop", (url: URL) => resigned(url, { shop: "evil.example" }), "INVALID_SHOP"],
  ])("refuses %s before it spends the code", async (_name, change, reason) => {
    const { shop, url, cookie } = await consented();
    expect((await visitCallback(change(url), cookie)).outcome).toEqual({ shopify: "error", reason });
    expect(await shopify.count(shop, "token")).toBe(0);
  });

  test("refuses a browser that did not begin the install", async () => {
    const { url } = await consented();
    expect((await visitCallback(url)).outcome.reason).toBe("INVALID_OAUTH_STATE");
  });

  test("explains a reload, and the store stays connected", async () => {
    const { shop, url, cookie } = await consented();
    await visitCallback(url, cookie);
    expect((await visitCallback(url, cookie)).outcome).toEqual({ shopify: "error", reason: "OAUTH_CODE_REJECTED" });
    expect(await credentialsOf(shop)).toEqual([{ token_kind: "expiring", needs_reconnect: false }]);
  });

  test.each([
    ["read_metaobjects", { shopify: "error", reason: "SHOPIFY_SCOPES_MISSING" }, 0],
    ["write_metaobjects", { shopify: "connected" }, 1],
  ])("checks the scopes when the merchant grants only %s", async (scope, expected, rows) => {
    const shop = uniqueShop();
    const { authorizeUrl, cookie } = await beginInstall(shop);
    const edited = new URL(authorizeUrl);
    edited.searchParams.set("scope", scope);
    expect((await visitCallback(await shopify.consent(edited.href), cookie)).outcome).toMatchObject(expected);
    expect(await credentialsOf(shop)).toHaveLength(rows);
  });

  test("outlasts a short outage after the code is spent, and reports a long one", async () => {
    const short = await consented();
    await shopify.addFault(short.shop, { on: "graphql", kind: "gateway-error", times: 5 });
    expect((await visitCallback(short.url, short.cookie)).outcome.shopify).toBe("connected");

    const long = await consented();
    await shopify.addFault(long.shop, { on: "token", kind: "gateway-error", times: "until-cleared" });
    expect((await visitCallback(long.url, long.cookie)).outcome.reason).toBe("SHOPIFY_UNAVAILABLE");
  });
});
