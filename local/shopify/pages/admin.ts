import { Hono } from "hono";
import { html } from "hono/html";
import { uninstall } from "../oauth/installation.ts";
import type { MetaobjectEntry, Shop } from "../state/model.ts";
import { buildWebhook, deliverWithRetries, wasAccepted } from "../webhooks.ts";
import type { World } from "../world.ts";
import { adminPage } from "./admin-layout.ts";
import { type Markup, staffPicker } from "./layout.ts";

const SHOWN_VALUE_LENGTH = 300;
const NOTICES = new Map([
  ["accepted", "Uninstalled. The app accepted the webhook."],
  ["retrying", "Uninstalled. The app did not accept the webhook, which will be sent again."],
]);

export function adminPages(world: World): Hono {
  const { app, registry } = world;
  return new Hono()
    .get("/:shop/admin", (c) => {
      const shop = registry.get(c.req.param("shop"));
      return c.html(adminPage(app, shop, shop.domain, home(shop, c.req.query("webhook"))));
    })
    .get("/:shop/admin/orders", (c) =>
      c.html(adminPage(app, registry.get(c.req.param("shop")), "Orders", html`<h1>Orders</h1><p>No orders.</p>`)),
    )
    .post("/:shop/admin/uninstall", async (c) => {
      const shop = registry.get(c.req.param("shop"));
      if (!shop.grantedScopes) return c.redirect(`/${shop.domain}/admin`, 303);
      const webhook = buildWebhook(app, shop, "app/uninstalled");
      uninstall(world, shop);
      registry.changed();
      const accepted = wasAccepted(await deliverWithRetries(world, webhook));
      return c.redirect(`/${shop.domain}/admin?webhook=${accepted ? "accepted" : "retrying"}`, 303);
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

  return html`<h1>${shop.domain}</h1>
      <section>
        <h2>Kustomizer</h2>
        ${installation}
        <form method="post" action="/${shop.domain}/admin/app">${staffPicker(shop)}<button>Open app</button></form>
      </section>
      <section>
        <h2>Metaobjects</h2>
        <p>Defined types: <code>${shop.definitions.map(({ type }) => type).join(", ") || "none"}</code></p>
        <p>Storefront API token: <code>${shop.storefrontToken}</code></p>
        ${entries.length > 0 ? table : html`<p>No entries yet.</p>`}
      </section>`;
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
