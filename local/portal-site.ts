import { Hono } from "hono";
import { html } from "hono/html";
import type { WebApp } from "./gateway.ts";
import type { Settings } from "./settings.ts";

/** Answers every path that is not an API's. */
export function portalSite(settings: Settings): WebApp {
  return new Hono().get("*", (context) => {
    const { shopify, shop, reason } = context.req.query();
    return context.html(html`<!doctype html>
      <html lang="en">
        <meta charset="utf-8" />
        <title>Kustomizer Portal</title>
        <h1>Kustomizer Portal</h1>
        ${shopify && html`<p role="status">Shopify: ${shopify} ${reason ?? shop}</p>`}
        <ul>
          <li><a href="/api/shopify/install">Install on Shopify</a></li>
          <li><a href="${settings.SHOPIFY_ORIGIN_OVERRIDE}">Shopify simulator</a></li>
          <li><a href="/mailbox">Mailbox</a></li>
        </ul>
      </html>`);
  });
}
