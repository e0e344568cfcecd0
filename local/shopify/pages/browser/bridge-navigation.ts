import { BridgeElement } from "./bridge-element.ts";
import { onAdmin, tellAdmin } from "./messages.ts";

const SHOPIFY_PARAMETERS = ["embedded", "hmac", "host", "id_token", "locale", "session", "shop", "timestamp"];

/** A path and query, without what Shopify added. */
function addressOf(href: string): string {
  const url = new URL(href, location.href);
  for (const name of SHOPIFY_PARAMETERS) url.searchParams.delete(name);
  return url.pathname + url.search;
}

class NavMenu extends BridgeElement {
  protected changed(): void {
    const links = this.isConnected ? this.parts("a").filter(({ relList }) => !relList.contains("home")) : [];
    tellAdmin({ kind: "menu", items: links.map(({ text, href }) => ({ label: text, address: addressOf(href) })) });
  }
}

/** Presses the page's first link to the address. With no link, or one that no router takes, the frame is loaded anew. */
function navigate(address: string): void {
  if (address === addressOf(location.href)) return;
  const link = [...document.querySelectorAll("a")].find(
    ({ origin, href, target }) => origin === location.origin && !target && addressOf(href) === address,
  );
  let routed = false;
  const afterRouter = (event: Event): void => {
    routed = event.defaultPrevented;
    event.preventDefault();
  };
  addEventListener("click", afterRouter);
  link?.click();
  removeEventListener("click", afterRouter);
  if (!routed) tellAdmin({ kind: "load", address });
}

export function followNavigation(isBlocked: () => boolean): void {
  customElements.define("ui-nav-menu", NavMenu);
  onAdmin((message) => {
    if (message.kind === "navigate" && !isBlocked()) navigate(message.address);
  });

  // The history is the admin's. The frame only ever replaces its own entry.
  const replace = history.replaceState.bind(history);
  for (const method of ["pushState", "replaceState"] as const) {
    history[method] = (state, unused, url) => {
      replace(state, unused, url);
      tellAdmin({ kind: "history", method, address: addressOf(location.href) });
    };
  }
  history.replaceState(history.state, "");

  // Only another site's address takes the admin away. One of the app's own is a page for the frame.
  const openWindow = window.open.bind(window);
  window.open = (url = "", target = undefined, features = undefined) => {
    if (target !== "_top") return openWindow(url, target, features);
    const { href, origin, protocol } = new URL(url, location.href);
    if (origin === location.origin) tellAdmin({ kind: "load", address: addressOf(href) });
    else if (protocol.startsWith("http")) tellAdmin({ kind: "leave", url: href });
    return null;
  };

  addEventListener(
    "click",
    (event) => {
      const link = event.target instanceof Element ? event.target.closest("a") : null;
      if (!isBlocked() || !link?.protocol.startsWith("http")) return;
      event.preventDefault();
      event.stopImmediatePropagation();
      tellAdmin({ kind: "refuse-to-leave" });
    },
    { capture: true },
  );
  addEventListener("beforeunload", (event) => isBlocked() && event.preventDefault());
}
