import type { CommandInput, CommandName, CommandOutput, ShopInfo } from "./control/commands.ts";
import type { MerchantEdit } from "./control/merchant-edits.ts";
import type { DefinitionInput } from "./metaobjects/definitions.ts";
import type { TokenAnswer } from "./oauth/installation.ts";
import type { Handle, MetaobjectEntry, NewShop, ShopSettings } from "./state/model.ts";
import type { Fault } from "./traffic/faults.ts";
import type { LoggedRequest } from "./traffic/request-log.ts";
import { type Delivery, deliverWebhook, type Webhook, type WebhookOptions, type WebhookTopic } from "./webhooks.ts";

export type {
  DefinitionInput,
  Delivery,
  Fault,
  LoggedRequest,
  MerchantEdit,
  NewShop,
  ShopInfo,
  ShopSettings,
  TokenAnswer,
  Webhook,
  WebhookTopic,
};

/** Any of a shop's myshopify names, or what `createShop` returned. */
export type ShopRef = string | { domain: string };

export interface ShopEvent {
  webhook: Webhook;
  /** Null if the webhook was not sent. */
  delivery: Delivery | null;
}

export interface Hold {
  /** Resolves once that many requests are being held. */
  reached(count?: number): Promise<void>;
  release(): Promise<void>;
}

/** Drives a running simulator, from any process on the machine. */
export class SimulatorControl {
  readonly origin: string;

  constructor(origin: string) {
    this.origin = origin;
  }

  createShop(shop: NewShop): Promise<ShopInfo> {
    return this.#call("createShop", null, shop);
  }

  /** The number in `app--<id>--page`. */
  appId(): Promise<number> {
    return this.#call("appId", null, {});
  }

  /** Gives the app a second client secret, and returns it. Shopify goes on signing with the old one. */
  rotateSecret(): Promise<string> {
    return this.#call("rotateSecret", null, {});
  }

  /** Ends the old secret, and every shop's tokens that were granted under it. */
  revokeOldSecret(): Promise<void> {
    return this.#call("revokeOldSecret", null, {});
  }

  getShop(shop: ShopRef): Promise<ShopInfo> {
    return this.#call("getShop", shop, {});
  }

  async isInstalled(shop: ShopRef): Promise<boolean> {
    return (await this.getShop(shop)).installed;
  }

  /** Status, token lifetime, the refusal of non-expiring tokens, throttling, latency and the other switches. */
  configure(shop: ShopRef, settings: Partial<ShopSettings>): Promise<void> {
    return this.#call("configure", shop, settings);
  }

  /** The merchant changes the shop's email, and so the account owner's, its primary domain or its resources. */
  updateShop(shop: ShopRef, changes: CommandInput<"updateShop">): Promise<void> {
    return this.#call("updateShop", shop, changes);
  }

  /** Gives the shop a new account owner, from its staff or not, and returns their id. The seller stays as staff. */
  sellShop(shop: ShopRef, email: string): Promise<number> {
    return this.#call("sellShop", shop, { email });
  }

  /** Adds a metaobject definition, or replaces the one of that type. */
  define(shop: ShopRef, definition: DefinitionInput): Promise<void> {
    return this.#call("define", shop, definition);
  }

  metaobjects(shop: ShopRef): Promise<MetaobjectEntry[]> {
    return this.#call("metaobjects", shop, {});
  }

  /** The merchant's edit in Shopify's admin, which patches as the API does. It throws what Shopify would refuse. */
  saveMetaobject(shop: ShopRef, edits: MerchantEdit | MerchantEdit[]): Promise<void> {
    return this.#call("saveMetaobjects", shop, [edits].flat());
  }

  deleteMetaobject(shop: ShopRef, { type, handle }: Handle): Promise<void> {
    return this.#call("deleteMetaobject", shop, { type, handle });
  }

  /** For the `X-Shopify-Storefront-Access-Token` header. */
  async storefrontToken(shop: ShopRef): Promise<string> {
    return (await this.getShop(shop)).storefrontToken;
  }

  /** Presses "Install" on the consent page, and returns the callback URL without visiting it. */
  async consent(authorizeUrl: string, { user }: { user?: string } = {}): Promise<string> {
    const url = new URL(authorizeUrl);
    const target = url.origin === this.origin ? url.href : `${this.origin}/${url.host}${url.pathname}${url.search}`;
    const body = new URLSearchParams({ decision: "install", ...(user && { user }) });
    const answer = await fetch(target, { method: "POST", body, redirect: "manual" });
    const text = await answer.text();
    const callback = answer.headers.get("location");
    if (!callback) throw new Error(`Shopify simulator: consent was refused with ${answer.status}: ${text}`);
    return callback;
  }

  /** Installs the app and answers as the token endpoint would. A `custom-app` token installs nothing. */
  issueToken(shop: ShopRef, options: CommandInput<"issueToken"> = {}): Promise<TokenAnswer> {
    return this.#call("issueToken", shop, options);
  }

  /** The token that App Bridge gives on opening the app, which installs it first unless `install` is false. */
  idToken(shop: ShopRef, options: CommandInput<"idToken"> = {}): Promise<string> {
    return this.#call("idToken", shop, options);
  }

  /** Every token that the shop ever issued, oldest first. */
  tokens(shop: ShopRef): Promise<CommandOutput<"tokens">> {
    return this.#call("tokens", shop, {});
  }

  /** Every token that any shop ever issued, to search logs and dumps for. */
  allTokens(): Promise<string[]> {
    return this.#call("allTokens", null, {});
  }

  expireAccessTokens(shop: ShopRef): Promise<void> {
    return this.#call("expireTokens", shop, { refresh: false });
  }

  expireRefreshTokens(shop: ShopRef): Promise<void> {
    return this.#call("expireTokens", shop, { refresh: true });
  }

  revokeToken(shop: ShopRef, token: string): Promise<void> {
    return this.#call("revokeToken", shop, { value: token });
  }

  /** Ends the app's tokens. With `deliver: false` the webhook is only returned, to be sent late or never. */
  async uninstall(shop: ShopRef, { deliver = true }: { deliver?: boolean } = {}): Promise<ShopEvent> {
    return this.#announce(await this.#call("uninstall", shop, {}), deliver);
  }

  async setScopes(shop: ShopRef, scopes: string[], { deliver = true }: { deliver?: boolean } = {}): Promise<ShopEvent> {
    return this.#announce(await this.#call("setScopes", shop, { scopes }), deliver);
  }

  /** Signs a webhook without sending it or changing the shop. */
  buildWebhook(shop: ShopRef, topic: WebhookTopic, options: WebhookOptions = {}): Promise<Webhook> {
    return this.#call("buildWebhook", shop, { topic, ...options });
  }

  /** Sends a webhook once, from this process. */
  deliver(webhook: Webhook): Promise<Delivery> {
    return deliverWebhook(webhook);
  }

  async sendWebhook(shop: ShopRef, topic: WebhookTopic, options: WebhookOptions = {}): Promise<Delivery> {
    return this.deliver(await this.buildWebhook(shop, topic, options));
  }

  async addFault(shop: ShopRef, fault: Fault): Promise<void> {
    await this.#call("addFault", shop, fault);
  }

  /** Stops requests before or after their effect until they are released, to put a race in a chosen order. */
  async hold(shop: ShopRef, options: Omit<Extract<Fault, { kind: "hold" }>, "kind">): Promise<Hold> {
    const id = await this.#call("addFault", shop, { kind: "hold", ...options });
    return {
      reached: (count = 1) => this.#call("waitForHeld", shop, { id, count }),
      release: () => this.#call("clearFaults", shop, { id }),
    };
  }

  /** Also releases held requests. */
  clearFaults(shop: ShopRef): Promise<void> {
    return this.#call("clearFaults", shop, {});
  }

  /** The shop's latest API requests, oldest first. */
  async requests(shop: ShopRef): Promise<LoggedRequest[]> {
    return (await this.#call("traffic", shop, {})).requests;
  }

  /** How many requests arrived for an endpoint (`token`, `graphql`) or an operation (`refresh`, `metaobjectUpsert`). */
  async count(shop: ShopRef, endpointOrOperation: string): Promise<number> {
    return (await this.#call("traffic", shop, {})).counts[endpointOrOperation] ?? 0;
  }

  clearRequests(shop: ShopRef): Promise<void> {
    return this.#call("clearTraffic", shop, {});
  }

  async #announce(webhook: Webhook, deliver: boolean): Promise<ShopEvent> {
    return { webhook, delivery: deliver ? await this.deliver(webhook) : null };
  }

  async #call<Name extends CommandName>(
    name: Name,
    shop: ShopRef | null,
    input: CommandInput<Name>,
  ): Promise<CommandOutput<Name>> {
    const url = new URL(`/_control/${name}`, this.origin);
    if (shop) url.searchParams.set("shop", typeof shop === "string" ? shop : shop.domain);
    const answer = await fetch(url, {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: JSON.stringify(input),
    });
    const { result, errors } = await answer.json();
    if (!answer.ok) throw new Error(`Shopify simulator: ${name} failed: ${errors}`);
    return result;
  }
}
