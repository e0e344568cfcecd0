// Runs in the app's page, in place of App Bridge.
import { followNavigation } from "./bridge-navigation.ts";
import { followSaveBar } from "./bridge-save-bar.ts";
import { tellAdmin } from "./messages.ts";

declare const CLIENT_ID: string;

const query = new URLSearchParams(location.search);
const meta = (name: string): string | undefined =>
  document.querySelector<HTMLMetaElement>(`meta[name="shopify-${name}"]`)?.content;
const [apiKey, shop] = [meta("api-key"), query.get("shop") ?? meta("shop")];
if (!shop) throw new Error("App Bridge (simulator): neither the address nor a shopify-shop meta tag names the shop.");
if (apiKey !== CLIENT_ID) {
  throw new Error("App Bridge (simulator): the shopify-api-key meta tag is missing or is not the app's client id.");
}
const [script] = document.scripts;
if (script !== document.currentScript || script.async || script.defer) {
  throw new Error("App Bridge (simulator): this must be the page's first script, without async or defer.");
}

function idToken(): Promise<string> {
  return new Promise((resolve, reject) => {
    if (parent === window) return reject(new Error("App Bridge (simulator): the page is not inside the admin."));
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = ({ data }) => (data.token ? resolve(data.token) : reject(new Error(data.errors)));
    tellAdmin({ kind: "id-token" }, [port2]);
  });
}

Object.assign(window, { shopify: { config: { apiKey, shop, host: query.get("host") }, idToken } });
followNavigation(followSaveBar());
