import type { AppRegistration } from "../state/model.ts";

/** Runs in the app's page, in place of App Bridge: `shopify.idToken()` asks the admin page around it. */
export function appBridgeScript(app: AppRegistration): string {
  return `(() => {
  const apiKey = document.querySelector('meta[name="shopify-api-key"]')?.content;
  if (apiKey !== ${JSON.stringify(app.clientId)}) {
    throw new Error("App Bridge (simulator): the shopify-api-key meta tag is missing or is not the app's client id.");
  }
  if (document.scripts[0] !== document.currentScript || document.currentScript.async || document.currentScript.defer) {
    throw new Error("App Bridge (simulator): this must be the page's first script, without async or defer.");
  }
  const query = new URLSearchParams(location.search);
  window.shopify = {
    config: { apiKey, shop: query.get("shop"), host: query.get("host") },
    idToken: () => new Promise((resolve, reject) => {
      if (parent === window) return reject(new Error("App Bridge (simulator): the page is not inside the admin."));
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = ({ data }) => (data.token ? resolve(data.token) : reject(new Error(data.errors)));
      parent.postMessage("shopify:id-token", "*", [port2]);
    }),
  };
})();
`;
}

/** Runs in the admin page, and answers the framed app alone. */
export const ADMIN_SCRIPT = `
addEventListener("message", async ({ source, origin, data, ports }) => {
  const frame = document.querySelector("iframe");
  if (data !== "shopify:id-token" || source !== frame?.contentWindow || origin !== new URL(frame.src).origin) return;
  try {
    const answer = await fetch(frame.dataset.tokenUrl, { method: "POST" });
    ports[0].postMessage(await answer.json());
  } catch (error) {
    ports[0].postMessage({ errors: String(error) });
  }
});
`;
