import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { parse } from "smol-toml";
import { beforeEach, expect, test, vi } from "vitest";
import { declaredFunctions } from "../../local/functions/declared-functions.ts";
import { PROJECT_ROOT } from "../../local/project-paths.ts";
import { callback } from "../../portal/api/installs/callback.ts";
import { embeddedPage } from "../../portal/api/installs/embedded-page.ts";
import { routes } from "../../portal/api/routes.ts";
import { appUninstalled, shopifyWebhooks } from "../../supabase/functions/_shared/api/installs/webhooks.ts";
import { DEFAULT_API_VERSION, DEFAULT_SCOPES } from "../../supabase/functions/_shared/platform/settings/settings.ts";

const PORTAL = "https://portal.example.com";
const app = parse(await readFile(join(PROJECT_ROOT, "shopify.app.toml"), "utf8"));

function open(query: string) {
  return embeddedPage(new Request(`${PORTAL}/shopify?${query}`));
}

beforeEach(() => {
  vi.spyOn(console, "log").mockImplementation(() => {});
  vi.stubEnv("SHOPIFY_APP_CLIENT_ID", 'our"app');
  vi.stubEnv("SUPABASE_URL", "https://project.example.com");
  vi.stubEnv("SHOPIFY_ORIGIN_OVERRIDE", "");
});

test.each([
  ["", "", "https://cdn.shopify.com"],
  ["http://127.0.0.1:9000", " http://127.0.0.1:9000", "http://127.0.0.1:9000/cdn.shopify.com"],
])(
  "with the override '%s', only that shop's admin frames the page, and App Bridge comes first",
  async (override, more, cdn) => {
    vi.stubEnv("SHOPIFY_ORIGIN_OVERRIDE", override);
    const page = await open("shop=brand.myshopify.com&host=abc&embedded=1");
    expect(page.headers.get("content-security-policy").split("; ")).toEqual(
      expect.arrayContaining([
        `frame-ancestors https://brand.myshopify.com https://admin.shopify.com${more}`,
        `script-src 'self' ${cdn}/`,
      ]),
    );
    expect([page.headers.get("x-frame-options"), page.headers.get("cache-control")]).toEqual([null, "no-store"]);
    const html = await page.text();
    expect(html).toContain('<meta name="shopify-api-key" content="our&quot;app" />');
    expect(/<script.*?>/.exec(html)[0]).toBe(`<script src="${cdn}/shopifycloud/app-bridge.js">`);
  },
);

test.each(["a.example", "a.myshopify.com.a.example", "a.myshopify.com *", "a.myshopify.com; script-src *", "*"])(
  "the shop %s gets no page",
  async (shop) => {
    const { headers } = await open(String(new URLSearchParams({ shop })));
    expect(headers.get("location")).toBe(`${PORTAL}/app/stores?shopify=error&reason=INVALID_SHOP`);
  },
);

test("a visit with no shop leads to the portal, and a missing setting is named", async () => {
  expect(new URL((await open("")).headers.get("location")).pathname).toBe("/app/stores");
  vi.stubEnv("SHOPIFY_APP_CLIENT_ID", "");
  expect((await (await open("shop=brand.myshopify.com")).json()).message).toContain("SHOPIFY_APP_CLIENT_ID");
});

test("shopify.app.toml names our routes, scopes and API version, and asks for managed installation", () => {
  const handlerOf = (url: string) => routes.find(({ pattern }) => pattern.test(new URL(url).pathname))?.handler;
  expect(handlerOf(app.application_url)).toBe(embeddedPage);
  expect(app.auth.redirect_urls.map(handlerOf)).toEqual([callback]);
  expect(app).toMatchObject({
    embedded: true,
    access_scopes: { scopes: `${DEFAULT_SCOPES},read_metaobject_definitions`, use_legacy_install_flow: false },
    webhooks: { api_version: DEFAULT_API_VERSION },
  });
});

test("shopify.app.toml sends each of the five topics to the deployed function that takes it", () => {
  const deployed = declaredFunctions().map(({ name }) => name);
  const subscribed = app.webhooks.subscriptions.flatMap(({ uri, ...lists }) => {
    const name = deployed.find((each) => new URL(uri).pathname === `/functions/v1/${each}`);
    return Object.entries(lists).flatMap(([list, topics]) => topics.map((topic) => [topic, list, name]));
  });
  expect(subscribed.sort()).toEqual([
    ["app/scopes_update", "topics", shopifyWebhooks.name],
    ["app/uninstalled", "topics", appUninstalled.name],
    ["customers/data_request", "compliance_topics", shopifyWebhooks.name],
    ["customers/redact", "compliance_topics", shopifyWebhooks.name],
    ["shop/redact", "compliance_topics", shopifyWebhooks.name],
  ]);
});
