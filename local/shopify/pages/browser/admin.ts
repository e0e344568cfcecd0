// Runs in the admin page around the app's frame, and answers that frame alone.
import type { MenuItem, SaveBarState, ToAdmin, ToApp } from "./messages.ts";

const { appPath = "", appOrigin = "", tokenUrl = "" } = document.currentScript?.dataset ?? {};
const find = <Found extends HTMLElement>(selector: string): Found => document.querySelector(selector) as Found;
const frame = (): Window | null | undefined => document.querySelector("iframe")?.contentWindow;
const menu = find("nav[aria-label=App]");
const saveBar = find("#save-bar");
const saveBarStatus = find("#save-bar [role=status]");
const buttons = { save: find<HTMLButtonElement>("#save"), discard: find<HTMLButtonElement>("#discard") };

const tellApp = (message: ToApp): void => frame()?.postMessage(message, appOrigin);
const post = async (url: string): Promise<Record<string, string>> => (await fetch(url, { method: "POST" })).json();
const addressIn = ({ pathname, search }: Location | HTMLAnchorElement): string =>
  pathname.slice(appPath.length) + search;

function markCurrent(): void {
  for (const link of menu.querySelectorAll("a")) {
    link.ariaCurrent = `${location.pathname}/`.startsWith(`${link.pathname}/`) ? "page" : null;
  }
}

function showMenu(items: MenuItem[]): void {
  menu.replaceChildren(
    ...items.map(({ label, address }) =>
      Object.assign(document.createElement("a"), { text: label, href: appPath + address }),
    ),
  );
  markCurrent();
}

function showSaveBar(state: SaveBarState | undefined): void {
  saveBar.hidden = !state;
  saveBarStatus.textContent = "Unsaved changes";
  buttons.save.disabled = !state?.save;
  buttons.discard.disabled = !state?.discard;
}

function refuseToLeave(): void {
  saveBarStatus.textContent = "Save or discard first";
  saveBar.animate({ translate: ["0", "-6px", "6px", "0"] }, { duration: 120, iterations: 3 });
}

function record(method: "pushState" | "replaceState", address: string): void {
  if (address !== addressIn(location)) history[method](null, "", appPath + address);
  markCurrent();
}

async function answer(message: ToAdmin, port: MessagePort | undefined): Promise<void> {
  switch (message.kind) {
    case "id-token":
      return port?.postMessage(await post(tokenUrl).catch((error) => ({ errors: String(error) })));
    case "menu":
      return showMenu(message.items);
    case "history":
      return record(message.method, message.address);
    case "load":
      return frame()?.location.replace((await post(appPath + message.address)).url ?? "about:blank");
    case "leave":
      return saveBar.hidden ? location.assign(message.url) : refuseToLeave();
    case "save-bar":
      return showSaveBar(message.state);
    case "refuse-to-leave":
      return refuseToLeave();
  }
}

addEventListener("message", ({ source, origin, data, ports }) => {
  if (source === frame() && origin === appOrigin) void answer(data, ports[0]);
});
addEventListener("popstate", () => tellApp({ kind: "navigate", address: addressIn(location) }));
for (const action of ["save", "discard"] as const) buttons[action].onclick = () => tellApp({ kind: "press", action });

addEventListener("click", (event) => {
  const link = event.target instanceof Element ? event.target.closest("a") : null;
  if (!link || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  find("aside").togglePopover(false);
  if (!saveBar.hidden) return refuseToLeave();
  if (menu.contains(link)) {
    record("pushState", addressIn(link));
    return tellApp({ kind: "navigate", address: addressIn(link) });
  }
  // Shopify's admin is one page, which drops the frame: the app gets no `beforeunload`.
  find("iframe").remove();
  location.assign(link.href);
});
