import type { Account } from "../../../local/seed/accounts.ts";
import { writeLegacyShop } from "../../../local/seed/legacy-shop.ts";
import type { Fault, TokenAnswer, Webhook } from "../../../local/shopify/control-client.ts";
import type { PrivateStack } from "../../support/private-stack.ts";
import { CONFIG_DEFINITION, UNTHROTTLED } from "../../support/shop-presets.ts";
import { uniqueShop } from "../../support/unique.ts";
import { eventually, type Fleet } from "../fleet.ts";

export type Breach = "wrongly disconnected" | "revived";

export class BrokenPromise extends Error {
  readonly breach: Breach;

  constructor(breach: Breach, evidence: string) {
    super(evidence);
    this.breach = breach;
  }
}

/**
 * The model. Only what the merchant did, and which webhooks were delivered, moves a shop between these:
 * - `legacy`: installed, with its token in the legacy tables alone;
 * - `connected`: it must work;
 * - `unnoticed`: uninstalled, and we may not know yet;
 * - `refused`: uninstalled, and Shopify's refusal has told us;
 * - `disconnected`: there must be no credentials.
 */
type State = "legacy" | "connected" | "unnoticed" | "refused" | "disconnected";

/** One shop: what can happen to it, and what must be true of it afterwards. */
export class Merchant {
  readonly shop = uniqueShop();
  state: State = "disconnected";
  /** One for each uninstall, oldest first, whether it has been delivered or not. */
  readonly webhooks: Webhook[] = [];
  #holdsLegacyToken = false;
  readonly #stack: PrivateStack;
  readonly #fleet: Fleet;
  readonly #owner: Account;

  constructor(stack: PrivateStack, fleet: Fleet, owner: Account) {
    this.#stack = stack;
    this.#fleet = fleet;
    this.#owner = owner;
  }

  get isInstalled() {
    return this.state === "legacy" || this.state === "connected";
  }

  async open(isLegacy: boolean, retriedRefresh: "same-pair" | "new-pair") {
    const { shopify, pool, info } = this.#stack;
    await shopify.createShop({
      name: this.shop,
      definitions: [CONFIG_DEFINITION],
      settings: { ...UNTHROTTLED, retriedRefresh },
    });
    // A sync then reaches this shop alone.
    await this.#fleet.sql("update shops set owner_email = null where owner_email = $1", [this.#owner.email]);
    if (!isLegacy) return this.install();

    const { access_token } = await shopify.issueToken(this.shop, { kind: "non-expiring" });
    const credentials = { accessToken: access_token, key: info.env.SHOPIFY_TOKEN_ENCRYPTION_KEY_LEGACY };
    await eventually("a legacy row", () =>
      writeLegacyShop(pool, { shopifyDomain: this.shop, ownerEmail: this.#owner.email, credentials }),
    );
    this.state = "legacy";
    this.#holdsLegacyToken = true;
  }

  async install() {
    await this.#finalize(await this.#grant());
  }

  /** Two grants, of which the one that Shopify has retired is saved last. */
  async installTwice() {
    const [earlier, later] = [await this.#grant(), await this.#grant()];
    await this.#finalize(later);
    await this.#finalize(earlier);
    await this.expire();
    await this.use();
  }

  /** The webhook is not delivered. */
  async uninstall() {
    if (!this.isInstalled) return;
    this.webhooks.push((await this.#stack.shopify.uninstall(this.shop, { deliver: false })).webhook);
    this.state = this.state === "legacy" ? "disconnected" : "unnoticed";
    this.#holdsLegacyToken = false;
  }

  async deliver(index = this.webhooks.length - 1) {
    if (this.webhooks.length === 0) return;
    await this.#send("shopify_app_uninstalled", this.webhooks[index]);
    if (!this.isInstalled && index === this.webhooks.length - 1) this.state = "disconnected";
  }

  async redact() {
    if (this.webhooks.length === 0) return;
    await this.#send("shopify_webhooks", await this.#stack.shopify.buildWebhook(this.shop, "shop/redact"));
    if (!this.isInstalled) this.state = "disconnected";
  }

  sync() {
    return eventually("a sync", async () => {
      const { body } = await this.#fleet.settle("sync_owner_stores_from_legacy", {}, this.#bearer);
      if (body.skipped.length > 0 || body.stores.some(({ credentials }) => credentials === "unverified")) return;
      if (this.state === "legacy") this.state = "connected";
      return true;
    });
  }

  async use() {
    const { status, body } = await this.#fleet.settle(...this.#read).catch((error) => {
      throw this.state === "connected" ? new BrokenPromise("wrongly disconnected", String(error.cause)) : error;
    });
    if (this.state === "connected" && status !== 200) throw new BrokenPromise("wrongly disconnected", body.reason);
    if (!this.isInstalled && status === 200) throw new BrokenPromise("revived", "a read succeeded");
    if (this.state === "unnoticed" && status === 409) this.state = "refused";
  }

  async expire() {
    await this.#stack.shopify.expireAccessTokens(this.shop);
  }

  /** Moves the row's times, to stand for time that has passed. */
  async age(assignments: string, where = "token_kind = 'expiring'") {
    const update = `update store_shopify_credentials set ${assignments} where shopify_domain = $1 and ${where}`;
    await this.#fleet.sql(update, [this.shop]);
  }

  /** A read that has to refresh or migrate, and meets a fault at the token endpoint. It may fail. */
  async renewUnder(fault: Omit<Fault, "on">) {
    await this.#needRenewal();
    await this.#stack.shopify.addFault(this.shop, { on: "token", ...fault } as Fault);
    await this.#fleet.call(...this.#read);
    await this.#stack.shopify.clearFaults(this.shop);
  }

  /** Does something else in the middle of a refresh or a migration. */
  async duringRenewal(when: "before" | "after", meanwhile: () => Promise<unknown>) {
    await this.#needRenewal();
    const hold = await this.#stack.shopify.hold(this.shop, { on: "token", when });
    const reading = this.#fleet.call(...this.#read);
    await Promise.race([hold.reached().catch(() => {}), reading]);
    await meanwhile();
    await hold.release();
    await reading;
  }

  /** Holds the database to the model. */
  async check() {
    const query = "select needs_reconnect from store_shopify_credentials where shopify_domain = $1";
    const [row] = await this.#fleet.sql(query, [this.shop]);
    const isLive = row?.needs_reconnect === false;
    if (this.state === "connected" && !isLive) {
      throw new BrokenPromise("wrongly disconnected", row ? "it is marked" : "it has no credentials");
    }
    if ((this.state === "disconnected" && row) || (this.state === "refused" && isLive)) {
      throw new BrokenPromise("revived", `it has credentials while ${this.state}`);
    }
  }

  async #grant() {
    // Left out: a migration that crosses a new grant at Shopify, and retires it. docs/credentials.md has this limit.
    if (this.#holdsLegacyToken) await this.uninstall();
    return this.#stack.shopify.issueToken(this.shop);
  }

  async #finalize(tokens: TokenAnswer) {
    const body = { shop: this.shop, owner_email: this.#owner.email, ...tokens };
    const secret = { "x-shopify-oauth-finalize-secret": this.#stack.info.env.SHOPIFY_OAUTH_FINALIZE_SECRET };
    const answer = await this.#fleet.settle("shopify_oauth_finalize", body, secret);
    if (answer.status !== 200) throw new BrokenPromise("wrongly disconnected", `finalize gave ${answer.body.reason}`);
    this.state = "connected";
  }

  async #needRenewal() {
    await this.expire();
    await this.#stack.shopify.configure(this.shop, { refuseNonExpiringTokens: true });
  }

  async #send(name: string, { body, headers }: Webhook) {
    const { status } = await this.#fleet.settle(name, body, headers);
    if (status !== 200) throw new Error(`${name} answered ${status}`);
  }

  get #bearer() {
    return { authorization: `Bearer ${this.#owner.token}` };
  }

  get #read() {
    const body = { domain: this.shop, handle: { type: CONFIG_DEFINITION.type, handle: "main" } };
    return ["kustomizer_shopify_metaobject_get", body, this.#bearer] as const;
  }
}
