import { randomBytes } from "node:crypto";
import { Hono } from "hono";
import { type Answer, type Config, callKustomizer, endpoint, isSignedByKustomizer } from "./kustomizer.ts";

const NONCE_LIFE_MS = 5 * 60_000;

/** A real partner keeps this in its database, with the tokens encrypted. */
interface Shop {
  connected?: boolean;
  nonce?: { value: string; expiresAt: number };
  /** Kustomizer's token, for `x-api-key`. */
  kustomizerToken?: string;
  /** The token that we gave Kustomizer, which comes back with each change. */
  ownToken?: string;
  /** The latest state of each metaobject, by its id. */
  metaobjects?: Record<string, object>;
}

/** A partner app in any of the protocol's modes. Each callback can be repeated without harm. */
export class ExamplePartner {
  readonly shops = new Map<string, Shop>();
  readonly app = new Hono().basePath("/kustomizer");
  readonly #config: Config;

  constructor(config: Config) {
    this.#config = config;

    this.app.use(async (context, next) => {
      const isGenuine =
        config.auth === "secret" || isSignedByKustomizer(config, context.req.raw.headers, await context.req.text());
      return isGenuine ? await next() : context.json({ error: "Bad signature" }, 401);
    });

    // The merchant pressed Connect in Kustomizer. A real partner refuses a shop that is not its customer.
    this.app.post("/connect", async (context) => {
      const { shop_domain, callback_url, callback_nonce } = await context.req.json();
      if (config.connect === "token") {
        const ownToken = randomHex();
        this.shops.set(shop_domain, { connected: true, ownToken });
        return context.json({ success: true, access_token: ownToken });
      }
      // Our secret goes to this address, so it must be Kustomizer's.
      if (callback_url !== endpoint(config, "verify")) return context.json({ error: "Unknown callback_url" }, 400);
      const { verified, access_token } = await callKustomizer(config, callback_url, { shop_domain, callback_nonce });
      if (verified) this.shops.set(shop_domain, { connected: true, kustomizerToken: access_token });
      return context.json({ success: verified }, verified ? 200 : 400);
    });

    this.app.post("/verify", async (context) => {
      const { shop_domain, callback_nonce } = await context.req.json();
      const nonce = this.shops.get(shop_domain)?.nonce;
      const verified = nonce !== undefined && nonce.value === callback_nonce && nonce.expiresAt > Date.now();
      if (verified) this.#update(shop_domain, { nonce: undefined });
      return context.json({ verified });
    });

    this.app.post("/approved", async (context) => {
      const { shop_domain, access_token } = await context.req.json();
      this.#update(shop_domain, { connected: true, kustomizerToken: access_token });
      return context.json({ success: true });
    });

    this.app.post("/disconnect", async (context) => {
      const { shop_domain } = await context.req.json();
      this.#update(shop_domain, { connected: false, kustomizerToken: undefined, ownToken: undefined });
      return context.json({ success: true });
    });

    this.app.post("/sync", async (context) => {
      const { shop_domain, event, metaobject } = await context.req.json();
      const shop = this.shops.get(shop_domain);
      const isAllowed = !shop?.ownToken || context.req.header("Authorization") === `Bearer ${shop.ownToken}`;
      if (!shop?.connected || !isAllowed) return context.json({ error: "Not connected" }, 401);
      const metaobjects: Record<string, object> = { ...shop.metaobjects, [metaobject.id]: metaobject };
      if (event === "metaobject.deleted") delete metaobjects[metaobject.id];
      this.#update(shop_domain, { metaobjects });
      return context.json({ success: true });
    });
  }

  /** The merchant pressed Connect in our own app. They then approve in Kustomizer. */
  async connect(shop_domain: string): Promise<Answer> {
    const url = endpoint(this.#config, "connect");
    const value = randomHex();
    if (this.#config.connect === "nonce") {
      this.#update(shop_domain, { nonce: { value, expiresAt: Date.now() + NONCE_LIFE_MS } });
      return await callKustomizer(this.#config, url, { shop_domain, callback_nonce: value });
    }
    const answer = await callKustomizer(this.#config, url, { shop_domain, access_token: value });
    this.#update(shop_domain, { ownToken: value });
    return answer;
  }

  status(shop_domain: string): Promise<Answer> {
    return callKustomizer(this.#config, endpoint(this.#config, `status?${new URLSearchParams({ shop_domain })}`));
  }

  disconnect(shop_domain: string): Promise<Answer> {
    return callKustomizer(this.#config, endpoint(this.#config, "disconnect"), { shop_domain });
  }

  #update(domain: string, changes: Shop): void {
    this.shops.set(domain, { ...this.shops.get(domain), ...changes });
  }
}

function randomHex(): string {
  return randomBytes(32).toString("hex");
}
