import { Hono } from "hono";
import { html, raw } from "hono/html";
import { signIdToken } from "../oauth/id-token.ts";
import { install, uninstall } from "../oauth/installation.ts";
import { signedUrl } from "../oauth/signed-url.ts";
import type { MetaobjectEntry, Shop } from "../state/model.ts";
import { findStaff } from "../state/shop-registry.ts";
import { buildWebhook, deliverWithRetries, wasAccepted } from "../webhooks.ts";
import type { World } from "../world.ts";
import { ADMIN_SCRIPT } from "./app-bridge.ts";
import { type Markup, page, staffPicker } from "./layout.ts";

const SHOWN_VALUE_LENGTH = 300;
const NOTICES = new Map([
  ["accepted", "Uninstalled. The app accepted the webhook."],
  ["retrying", "Uninstalled. The app did not accept the webhook, which will be sent again."],
]);

export function adminPages(world: World): Hono {
  const { app, registry } = world;
  return new Hono()
    .get("/:shop/admin", (c) => c.html(home(registry.get(c.req.param("shop")), c.req.query("webhook"))))
    .post("/:shop/admin/uninstall", async (c) => {
      const shop = registry.get(c.req.param("shop"));
      if (!shop.grantedScopes) return c.redirect(`/${shop.domain}/admin`, 303);
      const webhook = buildWebhook(app, shop, "app/uninstalled");
      uninstall(world, shop);
      registry.changed();
      const accepted = wasAccepted(await deliverWithRetries(world, webhook));
      return c.redirect(`/${shop.domain}/admin?webhook=${accepted ? "accepted" : "retrying"}`, 303);
    })
    .post("/:shop/admin/app", async (c) => {
      const shop = registry.get(c.req.param("shop"));
      const user = findStaff(shop, new URLSearchParams(await c.req.text()).get("user") ?? undefined);
      // Managed installation: Shopify grants the scopes itself, and calls no callback.
      if (!shop.grantedScopes) install(app, shop);
      registry.changed();
      return c.redirect(`/${shop.domain}/admin/app?user=${user.id}`, 303);
    })
    .get("/:shop/admin/app", async (c) => {
      const shop = registry.get(c.req.param("shop"));
      if (!shop.grantedScopes) return c.redirect(`/${shop.domain}/admin`);
      const user = findStaff(shop, c.req.query("user"));
      const params = { embedded: "1", id_token: await signIdToken(app, shop, user), locale: "en" };
      return c.html(
        page(
          "Kustomizer",
          html`<p><a href="/${shop.domain}/admin">${shop.domain}</a>, as ${user.email}</p>
            <script>${raw(ADMIN_SCRIPT)}</script>
            <iframe
              title="Kustomizer"
              allow="clipboard-write"
              src="${signedUrl(app, shop, `${app.url}/shopify`, params)}"
              data-token-url="/${shop.domain}/admin/id-token?user=${user.id}"
            ></iframe>`,
        ),
      );
    })
    .post("/:shop/admin/id-token", async (c) => {
      const shop = registry.get(c.req.param("shop"));
      if (!shop.grantedScopes) return c.json({ errors: "The app is not installed." }, 403);
      return c.json({ token: await signIdToken(app, shop, findStaff(shop, c.req.query("user"))) });
    });
}

function home(shop: Shop, notice = ""): Markup {
  const entries = Object.values(shop.entries);
  const installation = shop.grantedScopes
    ? html`<p>Installed, with <code>${shop.grantedScopes.join(", ")}</code>.</p>
        <form method="post" action="/${shop.domain}/admin/uninstall">
          <button class="secondary">Uninstall</button>
        </form>`
    : html`<p role="status">${NOTICES.get(notice) ?? "Not installed."} Opening the app installs it.</p>`;
  const table = html`<table>
    <tr><th>Type</th><th>Handle</th><th>Status</th><th>Fields</th><th>Updated</th></tr>
    ${entries.map((entry) => entryRow(shop, entry))}
  </table>`;

  return page(
    shop.domain,
    html`<section>
        <h2>Kustomizer</h2>
        ${installation}
        <form method="post" action="/${shop.domain}/admin/app">${staffPicker(shop)}<button>Open app</button></form>
      </section>
      <section>
        <h2>Metaobjects</h2>
        <p>Defined types: <code>${shop.definitions.map(({ type }) => type).join(", ") || "none"}</code></p>
        <p>Storefront API token: <code>${shop.storefrontToken}</code></p>
        ${entries.length > 0 ? table : html`<p>No entries yet.</p>`}
      </section>`,
  );
}

function entryRow(shop: Shop, { type, handle, status, values, updatedAt }: MetaobjectEntry): Markup {
  const publishable = shop.definitions.some((definition) => definition.type === type && definition.publishable);
  const fields = values.map(({ key, value }) => {
    const shown = value.length > SHOWN_VALUE_LENGTH ? `${value.slice(0, SHOWN_VALUE_LENGTH)}…` : value;
    return html`<div><b>${key}</b> <code>${shown}</code></div>`;
  });
  return html`<tr>
    <td>${type}</td><td>${handle}</td><td>${publishable ? status : "Not publishable"}</td>
    <td>${fields}</td><td>${updatedAt}</td>
  </tr>`;
}
