import { html } from "hono/html";
import type { AppRegistration, Shop } from "../state/model.ts";
import { documentOf, type Markup } from "./layout.ts";

const STYLE = `
  body { display: grid; grid-template: auto minmax(0, 1fr) / 15rem minmax(0, 1fr); height: 100dvh; font-size: 14px }
  header { grid-column: 1 / -1; position: relative; display: flex; gap: .75rem; align-items: center; height: 3.5rem }
  header > * { white-space: nowrap }
  header small { flex: 1; overflow: hidden; text-align: right; text-overflow: ellipsis }
  header button { padding: .2rem .7rem }
  #save-bar { position: absolute; inset: .5rem max(.5rem, 50% - 19rem); padding: 0 .4rem 0 1rem; gap: .4rem;
    align-items: center; background: #303030; border-radius: .75rem }
  #save-bar:not([hidden]) { display: flex }
  #save-bar span { flex: 1 }
  #save-bar :disabled { opacity: .5 }
  aside { inset: 3.5rem auto 0 0; width: 15rem; height: auto; margin: 0; padding: .75rem; background: #ebebeb; border: 0 }
  aside a { display: block; padding: .25rem .6rem; color: inherit; font-weight: 550; text-decoration: none; border-radius: .5rem }
  aside a:hover, aside [aria-current] { background: #fafafa }
  aside p { margin: 1rem .6rem .25rem; font-size: 12px }
  nav[aria-label=App] a { padding-left: 1.6rem; font-weight: 400 }
  main { max-width: none; margin: 0; overflow: auto }
  main:has(iframe) { padding: 0 }
  iframe { display: block; width: 100%; height: 100%; border: 0 }
  @media (width >= 48rem) { aside { display: block; position: static } [popovertarget] { display: none } }
  @media (width < 48rem) { body { grid-template-columns: minmax(0, 1fr) } header { padding: 0 .75rem } }
`;

export function appPath(app: AppRegistration, shop: Shop): string {
  return `/${shop.domain}/admin/apps/${app.clientId}`;
}

/** The top bar and the side navigation. The app's menu and save bar are filled in by `browser/admin.ts`. */
export function adminPage(app: AppRegistration, shop: Shop, title: string, content: Markup, who = shop.domain): Markup {
  const installed = html`<p>Apps</p><a href="${appPath(app, shop)}">Kustomizer</a><nav aria-label="App"></nav>`;
  return documentOf(
    title,
    html`<header>
        <button popovertarget="navigation">Menu</button>
        <a href="/">Shopify simulator</a>
        <small>This is not Shopify · ${who}</small>
        <div id="save-bar" role="group" aria-label="Save bar" hidden>
          <span role="status"></span>
          <button id="discard">Discard</button>
          <button id="save" class="secondary">Save</button>
        </div>
      </header>
      <aside id="navigation" popover>
        <nav aria-label="Shopify">
          <a href="/${shop.domain}/admin">Home</a>
          <a href="/${shop.domain}/admin/orders">Orders</a>
          <a href="/${shop.domain}">Online Store</a>
        </nav>
        ${shop.grantedScopes && installed}
      </aside>
      <main>${content}</main>`,
    STYLE,
  );
}
