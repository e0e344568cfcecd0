import { randomBytes } from "node:crypto";
import { Hono } from "hono";
import { html } from "hono/html";
import { install } from "../oauth/installation.ts";
import { signedUrl } from "../oauth/signed-url.ts";
import { myshopifyDomain, UsageError } from "../state/model.ts";
import { findStaff } from "../state/shop-registry.ts";
import type { World } from "../world.ts";
import { page, staffPicker } from "./layout.ts";

const CODE_LIFETIME_MS = 10 * 60_000;

export function consentPage({ app, registry }: World): Hono {
  return new Hono().on(["GET", "POST"], "/:shop/admin/oauth/authorize", async (c) => {
    if (!myshopifyDomain.safeParse(c.req.param("shop")).success) return c.notFound();
    const query = c.req.query();
    if (query.client_id !== app.clientId) {
      throw new UsageError("Oauth error application_cannot_be_found: no app has this client_id.");
    }
    if (query.redirect_uri !== app.redirectUri) {
      throw new UsageError("Oauth error invalid_request: the redirect_uri is not whitelisted.");
    }
    const shop = registry.getOrCreate(c.req.param("shop"));
    if (shop.settings.status !== "open") throw new UsageError(`${shop.domain} is ${shop.settings.status}.`);
    // The URL decides, so a merchant who edits it grants less than the app asked for.
    const scopes = query.scope?.split(/[\s,]+/).filter(Boolean) ?? app.scopes;

    if (c.req.method !== "POST") {
      return c.html(
        page(
          `Install Kustomizer on ${shop.domain}`,
          html`<section>
            <h2>The app asks for</h2>
            <ul>${scopes.map((scope) => html`<li><code>${scope}</code></li>`)}</ul>
            <form method="post">
              ${staffPicker(shop)}
              <button name="decision" value="install">Install</button>
              <button name="decision" value="cancel" class="secondary">Cancel</button>
            </form>
          </section>`,
        ),
      );
    }

    const form = new URLSearchParams(await c.req.text());
    // Shopify tells the app nothing when the merchant declines.
    if (form.get("decision") === "cancel") return c.redirect(`/${shop.domain}/admin`);

    const user = findStaff(shop, form.get("user") ?? undefined);
    const code = randomBytes(16).toString("hex");
    install(app, shop, scopes);
    shop.codes = shop.codes.filter(({ expiresAt }) => expiresAt > Date.now());
    shop.codes.push({
      value: code,
      expiresAt: Date.now() + CODE_LIFETIME_MS,
      userId: query["grant_options[]"] === "per-user" ? user.id : undefined,
    });
    registry.changed();
    return c.redirect(signedUrl(app, shop, app.redirectUri, { code, ...(query.state && { state: query.state }) }));
  });
}
