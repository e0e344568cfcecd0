import { Hono } from "hono";
import { html } from "hono/html";
import type { Shop } from "../state/model.ts";
import type { World } from "../world.ts";
import { type Markup, page } from "./layout.ts";

const LISTED_SHOPS = 100;

/** The list of shops, and the stand-in for the app's App Store listing. */
export function directoryPages({ app, registry }: World): Hono {
  const newest = (): Shop[] => registry.shops.slice(-LISTED_SHOPS).reverse();

  return new Hono()
    .get("/", (c) =>
      c.html(
        page(
          "Shops",
          html`<section>
              <h2>New shop</h2>
              <form method="post">
                <label>Shop name <input name="shop" placeholder="brand" required /></label>
                <label>Owner's email (optional) <input name="email" type="email" /></label>
                <button>Create shop</button>
              </form>
            </section>
            <section>
              <h2>Newest shops (${newest().length} of ${registry.shops.length})</h2>
              <table>
                <tr><th>Admin</th><th>Owner</th><th>Kustomizer</th></tr>
                ${newest().map(shopRow)}
              </table>
              <p><a href="/install">Install Kustomizer from the App Store</a></p>
            </section>`,
        ),
      ),
    )
    .post("/", async (c) => {
      const form = new URLSearchParams(await c.req.text());
      const shop = registry.create({ name: form.get("shop") ?? "", email: form.get("email")?.trim() || undefined });
      return c.redirect(`/${shop.domain}/admin`, 303);
    })
    .get("/install", (c) =>
      c.html(
        page(
          "App Store: Kustomizer",
          html`<section>
            <p>Pick a shop, or type a new name to create one.</p>
            <form method="post">
              <label>Shop name <input name="shop" list="shops" placeholder="brand" autocomplete="off" required /></label>
              <datalist id="shops">${newest().map(({ domain }) => html`<option value="${domain}"></option>`)}</datalist>
              <button>Continue</button>
            </form>
          </section>`,
        ),
      ),
    )
    .post("/install", async (c) => {
      const shop = registry.getOrCreate(new URLSearchParams(await c.req.text()).get("shop") ?? "");
      return c.redirect(`${app.url}/api/shopify/install?shop=${shop.domain}`, 303);
    });
}

function shopRow({ domain, email, grantedScopes }: Shop): Markup {
  return html`<tr>
    <td><a href="/${domain}/admin">${domain}</a></td>
    <td>${email}</td>
    <td>${grantedScopes ? "Installed" : "Not installed"}</td>
  </tr>`;
}
