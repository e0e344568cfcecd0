import { html } from "hono/html";
import { normalizeShopDomain } from "../../../supabase/functions/_shared/api/domain-name.ts";
import { settings } from "../../../supabase/functions/_shared/platform/settings/settings.ts";
import { withEnvironment } from "../../hosting/environment.ts";
import { EMBEDDED_SCRIPT, storeNamedIn } from "../../hosting/paths.ts";
import { embeddedEnvironment } from "../../hosting/public-settings.ts";
import { route } from "../route.ts";
import { InstallFailure, toInstallError, toStores } from "./redirects.ts";

const SHOPIFY_ADMIN = "https://admin.shopify.com";
const SHOPIFY_CDN = "cdn.shopify.com";

/** The page that Shopify's admin shows in a frame. It holds nothing of the shop's: its script asks with an ID token. */
export const embeddedPage = route("shopify_embedded_page", {
  async GET(request, trace) {
    const { pathname, searchParams } = new URL(request.url);
    // The admin gives `shop`. A page that the frame itself loads again has only our own name for the store.
    const typed = searchParams.get("shop") ?? storeNamedIn(pathname, searchParams);
    if (!typed) return toStores(request, {});
    const shop = normalizeShopDomain(typed);
    if (!shop) return toInstallError(request, new InstallFailure("INVALID_SHOP"));
    trace.store = shop;

    const override = settings.shopifyOriginOverride;
    const cdn = override ? `${override}/${SHOPIFY_CDN}/` : `https://${SHOPIFY_CDN}/`;
    // Styles, images and connections stay open, because App Bridge uses them in ways that Shopify does not list.
    const policy = [
      `frame-ancestors https://${shop} ${SHOPIFY_ADMIN}${override ? ` ${override}` : ""}`,
      `script-src 'self' ${cdn}`,
      "object-src 'none'",
      "base-uri 'none'",
    ];
    const headers = {
      "content-type": "text/html; charset=utf-8",
      "content-security-policy": policy.join("; "),
      // Shopify puts an ID token in this page's address.
      "referrer-policy": "strict-origin",
      "x-content-type-options": "nosniff",
    };
    const markup = String(await page(shop, `${cdn}shopifycloud/app-bridge.js`));
    return { status: 200, headers, body: withEnvironment(markup, embeddedEnvironment(settings)) };
  },
});

function page(shop: string, appBridgeUrl: string): ReturnType<typeof html> {
  return html`<!doctype html>
<html lang="en" class="in-admin">
  <head>
    <meta charset="utf-8" />
    <meta name="viewport" content="width=device-width, initial-scale=1" />
    <meta name="color-scheme" content="light" />
    <meta name="shopify-api-key" content="${settings.clientId}" />
    <meta name="shopify-shop" content="${shop}" />
    <script src="${appBridgeUrl}"></script>
    <script type="module" src="/${EMBEDDED_SCRIPT}"></script>
    <title>Kustomizer</title>
    <link rel="icon" href="/logo.svg" type="image/svg+xml" />
  </head>
  <body>
    <div id="root"></div>
    <noscript>Kustomizer needs JavaScript. Turn it on, and reload this page.</noscript>
  </body>
</html>`;
}
