import { Hono } from "hono";
import { html } from "hono/html";
import { resolveType } from "../metaobjects/definitions.ts";
import { readMetaobject } from "../metaobjects/read.ts";
import type { World } from "../world.ts";
import { page } from "./layout.ts";

/** What a visitor to the shop can see of the app's pages. */
export function storefrontPage(world: World): Hono {
  const type = resolveType("$app:page", world.app.id);
  return new Hono().get("/:shop", (c) => {
    const shop = world.registry.find(c.req.param("shop"));
    if (!shop) return c.notFound();
    const items = Object.values(shop.entries)
      .filter((entry) => entry.type === type && entry.status === "ACTIVE")
      .flatMap((entry) => readMetaobject({ world, shop, role: "storefront" }, entry) ?? [])
      .map(({ displayName, handle }) => html`<li>${displayName} <code>${handle}</code></li>`);
    const list = items.length > 0 ? html`<ul>${items}</ul>` : html`<p>Nothing is published yet.</p>`;
    return c.html(page(shop.displayName ?? shop.name, html`<section><h2>Published pages</h2>${list}</section>`));
  });
}
