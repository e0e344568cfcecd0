import { type Context, Hono } from "hono";
import { getCookie, setCookie } from "hono/cookie";
import { html, raw } from "hono/html";
import { signIdToken } from "../oauth/id-token.ts";
import { install, withImpliedScopes } from "../oauth/installation.ts";
import { signedUrl } from "../oauth/signed-url.ts";
import type { Shop, StaffMember } from "../state/model.ts";
import { findStaff } from "../state/shop-registry.ts";
import type { World } from "../world.ts";
import { adminPage, appPath } from "./admin-layout.ts";
import { type Markup, page } from "./layout.ts";
import { browserScript } from "./scripts.ts";

const STAFF_COOKIE = "simulator_staff";
/** Shopify documents none. This allows what embedded apps are known to do, and not, say, navigating the admin. */
const SANDBOX =
  "allow-downloads allow-forms allow-modals allow-popups allow-popups-to-escape-sandbox allow-same-origin allow-scripts";

function signedIn(c: Context, shop: Shop): StaffMember {
  return shop.staff.find(({ id }) => String(id) === getCookie(c, STAFF_COOKIE)) ?? findStaff(shop);
}

function managedConsentPage(shop: Shop, scopes: string[]): Markup {
  const verb = shop.grantedScopes ? "Update" : "Install";
  return page(
    `${verb} Kustomizer on ${shop.domain}`,
    html`<section>
      <h2>The app asks for</h2>
      <ul>${scopes.map((scope) => html`<li><code>${scope}</code></li>`)}</ul>
      <form method="post">
        <button name="decision" value="install">${verb}</button>
        <button name="decision" value="cancel" class="secondary">Cancel</button>
      </form>
    </section>`,
  );
}

/** The app in its frame, and what the page around it asks for. */
export function embeddedAppPages({ app, registry }: World): Hono {
  /** A deep link's path takes the place of the path in the app's URL. */
  async function frameUrl(c: Context, shop: Shop, user: StaffMember): Promise<string> {
    const { pathname, search } = new URL(c.req.url);
    const path = pathname.split("/").slice(5).join("/") || "shopify";
    const params = { embedded: "1", id_token: await signIdToken(app, shop, user), locale: "en" };
    return signedUrl(app, shop, `${app.url}/${path}${search}`, params);
  }

  return new Hono()
    .post("/:shop/admin/app", async (c) => {
      const shop = registry.get(c.req.param("shop"));
      const user = findStaff(shop, new URLSearchParams(await c.req.text()).get("user") ?? undefined);
      // Managed installation: Shopify grants the scopes itself, and calls no callback.
      if (!shop.grantedScopes) install(app, shop);
      registry.changed();
      return c.redirect(`/${shop.domain}/admin/app?user=${user.id}`, 303);
    })
    .get("/:shop/admin/app", (c) => {
      const shop = registry.get(c.req.param("shop"));
      const { id } = findStaff(shop, c.req.query("user"));
      setCookie(c, STAFF_COOKIE, String(id), { path: `/${shop.domain}/admin`, httpOnly: true, sameSite: "Lax" });
      return c.redirect(appPath(app, shop));
    })
    .on(["GET", "POST"], "/:shop/admin/oauth/install", async (c) => {
      const shop = registry.get(c.req.param("shop"));
      if (c.req.query("client_id") !== app.clientId) return c.notFound();
      if (c.req.method === "GET") {
        const granted = withImpliedScopes(shop.grantedScopes ?? []);
        const wanted = app.scopes.filter((scope) => !granted.includes(scope));
        return wanted.length > 0 ? c.html(managedConsentPage(shop, wanted)) : c.redirect(appPath(app, shop));
      }
      if (new URLSearchParams(await c.req.text()).get("decision") === "cancel")
        return c.redirect(`/${shop.domain}/admin`, 303);
      // The app is told nothing here: it has to ask Shopify what it was granted.
      install(app, shop);
      registry.changed();
      return c.redirect(appPath(app, shop), 303);
    })
    .get("/:shop/admin/apps", (c) => c.redirect(`/${registry.get(c.req.param("shop")).domain}/admin`))
    .on(["GET", "POST"], "/:shop/admin/apps/:client/*", async (c) => {
      const shop = registry.get(c.req.param("shop"));
      if (c.req.param("client") !== app.clientId) return c.notFound();
      if (!shop.grantedScopes) return c.redirect(`/${shop.domain}/admin`);
      const user = signedIn(c, shop);
      const url = await frameUrl(c, shop, user);
      // The open page asks this way when it must load the frame again.
      if (c.req.method === "POST") return c.json({ url });
      const content = html`<script
          data-app-path="${appPath(app, shop)}"
          data-app-origin="${new URL(app.url).origin}"
          data-token-url="/${shop.domain}/admin/id-token?user=${user.id}"
        >${raw(await browserScript("admin", app))}</script>
        <iframe title="Kustomizer" name="app-iframe" allow="clipboard-write" sandbox="${SANDBOX}" src="${url}"></iframe>`;
      c.header("cache-control", "no-store");
      return c.html(adminPage(app, shop, "Kustomizer", content, user.email));
    })
    .post("/:shop/admin/id-token", async (c) => {
      const shop = registry.get(c.req.param("shop"));
      if (!shop.grantedScopes) return c.json({ errors: "The app is not installed." }, 403);
      return c.json({ token: await signIdToken(app, shop, findStaff(shop, c.req.query("user"))) });
    });
}
