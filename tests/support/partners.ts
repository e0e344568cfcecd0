import { createHmac, randomBytes } from "node:crypto";
import { getRequestListener } from "@hono/node-server";
import { onTestFinished } from "vitest";
import { ExamplePartner } from "../../examples/partner/partner.ts";
import { withConnection } from "../../local/database/postgres.ts";
import { serveOnLoopback } from "../../local/network/loopback.ts";
import { sha256Hex } from "../../supabase/functions/_shared/platform/crypto/digest.ts";
import { Settings } from "../../supabase/functions/_shared/platform/settings/settings.ts";
import { call } from "./call.ts";
import { stack } from "./stack.ts";
import { HANDLE } from "./stores.ts";
import { outcome } from "./teams.ts";
import { uniqueName } from "./unique.ts";

type Store = { domain: string; owner: { token: string } };
type Received = { event: string; headers: Headers; text: string; body: Record<string, never> };
type Override = (received: Received, usual: () => Promise<Response>) => Response | Promise<Response>;

interface PartnerOptions {
  auth?: "secret" | "hmac";
  connect?: "nonce" | "token";
  name?: string;
  permission?: "READ_ONLY" | "READ_WRITE";
  syncs?: boolean;
  on?: typeof stack;
}

export function newNonce() {
  return randomBytes(32).toString("hex");
}

export function signed(key: string, body: string, timestamp: number | string = Math.floor(Date.now() / 1000)) {
  const signature = createHmac("sha256", key).update(`${timestamp}${body}`).digest("hex");
  return { "x-partner-timestamp": String(timestamp), "x-partner-signature": signature };
}

/** The example partner on loopback until the test ends. */
export async function startPartner(options: PartnerOptions = {}) {
  const { auth = "secret", connect = "nonce", on = stack, permission = "READ_ONLY", syncs } = options;
  const id = uniqueName("partner");
  const name = options.name ?? `App ${id}`;
  const received: Received[] = [];
  /** Set one, by the last part of its path, to stand between Kustomizer and the example. */
  const overrides: Record<string, Override | undefined> = {};

  async function handle(request: Request) {
    const text = await request.clone().text();
    const event = new URL(request.url).pathname.split("/").at(-1);
    const each = { event, headers: request.headers, text, body: JSON.parse(text) };
    received.push(each);
    const usual = async () => await example.app.fetch(request);
    return await (overrides[event]?.(each, usual) ?? usual());
  }
  const server = await serveOnLoopback(getRequestListener(handle, { overrideGlobalObjects: false }));
  onTestFinished(() => server.close());

  // As `partner add` does it, without the second that a new process takes.
  const secret = newNonce();
  const keyId = crypto.randomUUID();
  const hmacKey =
    auth === "hmac" ? { id: keyId, sealed: await new Settings(on.env).keyRing.seal(secret, keyId) } : null;
  const paths = ["connect", "verify", "approved", "disconnect", ...(syncs ? ["sync"] : [])];
  const columns = {
    slug: id,
    name,
    email: "dev@partner.example",
    base_url: server.origin,
    auth_mode: auth,
    secret_hash: hmacKey ? null : sha256Hex(secret),
    connect_mode: connect,
    permission,
    ...Object.fromEntries(paths.map((path) => [`${path}_path`, `/kustomizer/${path}`])),
  };
  await withConnection(on.db_url, (database) =>
    database.query("select internal.add_partner($1, $2)", [columns, hmacKey]),
  );
  const config = { kustomizerUrl: on.url, partnerId: id, secret, auth, connect };
  const example = new ExamplePartner(config);

  /** A request as this partner. With no `body` it is a GET; `headers` replace its proof. */
  async function send(path: string, body?: object | string, headers?: Record<string, string>) {
    const text = typeof body === "object" ? JSON.stringify(body) : body;
    const proof = auth === "hmac" ? signed(config.secret, text ?? "") : { "x-partner-secret": config.secret };
    const init = { method: text === undefined ? "GET" : "POST", headers: headers ?? proof, body: text };
    const response = await fetch(`${on.url}/api/partner/${id}/${path}`, init);
    return { status: response.status, headers: response.headers, body: await response.json() };
  }

  const asOwner = ({ domain, owner }: Store, name: string, more = {}) =>
    call(name, { domain, ...more }, { user: owner, origin: on.url });

  return {
    id,
    name,
    origin: server.origin,
    config,
    example,
    received,
    overrides,
    send,
    close: () => server.close(),
    events: () => received.map(({ event }) => event),
    tokenFor: ({ domain }: Store) => example.shops.get(domain)?.kustomizerToken,
    statusOf: async ({ domain }: Store) => (await example.status(domain)).status,
    decide: (store: Store, decision: string) => asOwner(store, "store_partner_decide", { partner_id: id, decision }),
    listedFor: async (store: Store) =>
      (await asOwner(store, "store_partner_list")).body.partners.find((each) => each.partner_id === id),
  };
}

export function readWith(token: string, domain: string, on = stack) {
  const options = { headers: { "x-api-key": token }, origin: on.url };
  return call("kustomizer_shopify_metaobject_get", { domain, handle: HANDLE }, options);
}

export const save = (domain: string, options) => outcome(saveTitle(domain, "Hello", options));

export function saveTitle(domain: string, value: string, options: Parameters<typeof call>[2]) {
  return call(
    "kustomizer_shopify_metaobject_upsert",
    { domain, handle: HANDLE, fields: [{ key: "title", value }] },
    options,
  );
}
