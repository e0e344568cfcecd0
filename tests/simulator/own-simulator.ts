import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { afterAll } from "vitest";
import { SimulatorControl } from "../../local/shopify/control-client.ts";
import { readAppConfig } from "../../local/shopify/our-app/app-config.ts";
import { startSimulator } from "../../local/shopify/simulator.ts";
import { webhookTopic } from "../../local/shopify/webhooks.ts";
import { CONFIG_DEFINITION } from "../support/shop-presets.ts";

export const OFFLINE = "urn:shopify:params:oauth:token-type:offline-access-token";
export const EXCHANGE = "urn:ietf:params:oauth:grant-type:token-exchange";

/** The app's end of the webhooks: what arrived, and the statuses to answer with before 200. */
export const inbox = { received: [], refusals: [] };
const receiver = createServer(async (request, response) => {
  inbox.received.push({ headers: request.headers, body: await text(request) });
  response.writeHead(inbox.refusals.shift() ?? 200).end();
}).listen(0, "127.0.0.1");
await once(receiver, "listening");

const url = `http://127.0.0.1:${receiver.address().port}`;
export const app = {
  id: 4242,
  clientId: "client-id",
  clientSecret: "client-secret",
  webhookSecret: "client-secret",
  url,
  redirectUri: `${url}/callback`,
  scopes: ["read_metaobjects", "write_metaobjects"],
  definitions: readAppConfig().definitions,
  webhooks: Object.fromEntries(webhookTopic.options.map((topic) => [topic, `${url}/webhooks`])),
};
export const PAGE_TYPE = `app--${app.id}--page`;

const simulator = await startSimulator({ app });
export const { origin } = simulator;
export const control = new SimulatorControl(origin);

afterAll(async () => {
  await simulator.close();
  receiver.close().closeAllConnections();
});

let shops = 0;
export const newShop = (options = {}) =>
  control.createShop({ name: `shop-${++shops}`, definitions: [CONFIG_DEFINITION], ...options });

export async function installedShop(tokenOptions = {}, shopOptions = {}) {
  const shop = await newShop(shopOptions);
  const tokens = await control.issueToken(shop, tokenOptions);
  return { ...shop, access: tokens.access_token, refresh: tokens.refresh_token };
}

export async function post(target, init) {
  const answer = await fetch(target, { method: "POST", redirect: "manual", ...init });
  const text = await answer.text();
  return { status: answer.status, headers: answer.headers, text, body: parseOrNull(text) };
}

function parseOrNull(text) {
  try {
    return JSON.parse(text);
  } catch {
    return null;
  }
}

export const submit = (path, form = {}) => post(origin + path, { body: new URLSearchParams(form) });

export const grant = (shop, params) =>
  submit(`/${shop.domain}/admin/oauth/access_token`, {
    client_id: app.clientId,
    client_secret: app.clientSecret,
    ...params,
  });

export const refresh = (shop, token = shop.refresh) =>
  grant(shop, { grant_type: "refresh_token", refresh_token: token });

export const graphql = (shop, query = "{ shop { id } }", variables = {}, signal = undefined) =>
  post(`${shop.origin ?? origin}/${shop.domain}/admin/api/${shop.version ?? "2026-10"}/graphql.json`, {
    headers: { "content-type": "application/json", "x-shopify-access-token": shop.access },
    body: JSON.stringify({ query, variables }),
    signal,
  });

export const upsert = (shop, fields, handle = {}) =>
  graphql(
    shop,
    `mutation ($handle: MetaobjectHandleInput!, $fields: [MetaobjectFieldInput!]) {
      metaobjectUpsert(handle: $handle, metaobject: { fields: $fields }) {
        metaobject { handle fields { key value } } userErrors { field code }
      }
    }`,
    {
      handle: { type: "kustomizer_config", handle: "main", ...handle },
      fields: Object.entries(fields).map(([key, value]) => ({ key, value })),
    },
  );

export const authorizePath = (domain, query = {}) =>
  `/${domain}/admin/oauth/authorize?${new URLSearchParams({ client_id: app.clientId, redirect_uri: app.redirectUri, ...query })}`;
