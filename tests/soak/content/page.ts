import { isDeepStrictEqual } from "node:util";
import { createAccount } from "../../../local/seed/accounts.ts";
import type { PrivateStack } from "../../support/private-stack.ts";
import { UNTHROTTLED } from "../../support/shop-presets.ts";
import { uniqueEmail, uniqueName, uniqueShop } from "../../support/unique.ts";
import type { Dice } from "../dice.ts";
import { eventually, type Fleet } from "../fleet.ts";

const HANDLE = { type: "$app:page", handle: "home" };
const EDITORS = 4;
const KEPT_VERSIONS = 100;
const OPEN_LEASES = `
  select from internal.entry_leases join stores on id = store_id where shopify_domain = $1 and expires_at > now()`;

/** What the page holds. Null while there is none. */
export type State = { title: string | null; layout: string | null; status: string } | null;
export type Breach = "lost" | "winners" | "repeat" | "untrue" | "unfinished";

export class BrokenPromise extends Error {
  readonly breach: Breach;

  constructor(breach: Breach, message: string) {
    super(message);
    this.breach = breach;
  }
}

export function stateOf(entry): State {
  if (!entry?.fields) return null;
  const value = (key: string) => entry.fields.find((field) => field.key === key).value;
  return { title: value("title"), layout: value("layout"), status: entry.status };
}

/** One page of one shop, its editors, and what it and its history ought to hold. */
export class Page {
  expected: State = null;
  /** The states that history must have gained, and not been asked for yet. */
  owed: State[] = [];
  /** An outside edit, which is owed once a change overwrites it. */
  outside: State = null;
  /** Every version that has been read, oldest first. */
  readonly versions: { id: number; state: State }[] = [];
  readonly editors: string[] = [];
  readonly shop = uniqueShop();
  readonly stack: PrivateStack;
  readonly fleet: Fleet;
  readonly dice: Dice;
  #spellings = [HANDLE];
  #words = 0;

  constructor(stack: PrivateStack, fleet: Fleet, dice: Dice) {
    this.stack = stack;
    this.fleet = fleet;
    this.dice = dice;
  }

  async open() {
    const { shopify, info } = this.stack;
    const owner = await createAccount(info, uniqueEmail(), uniqueName("pass"));
    await shopify.createShop({ name: this.shop, settings: { ...UNTHROTTLED, latencyMs: 5 } });
    const install = { shop: this.shop, owner_email: owner.email, ...(await shopify.issueToken(this.shop)) };
    const secret = { "x-shopify-oauth-finalize-secret": info.env.SHOPIFY_OAUTH_FINALIZE_SECRET };
    await this.fleet.settle("shopify_oauth_finalize", install, secret);
    for (let count = 0; count < EDITORS; count++) {
      const key = { domain: this.shop, name: `Editor ${count}`, access: "read_write" };
      const { body } = await this.fleet.settle("store_api_key_create", key, { authorization: `Bearer ${owner.token}` });
      this.editors.push(body.api_key);
    }
    const type = `app--${await shopify.appId()}--page`;
    this.#spellings = [HANDLE, { type, handle: "home" }, { type: type.toUpperCase(), handle: "Home" }];
  }

  /** A value that this page has never had. */
  newWord() {
    return `word ${++this.#words}`;
  }

  /** One action's body, with an idempotency key or without. Its repeats must be the same to the letter. */
  action(body: object, hasKey = this.dice.chance(0.5)) {
    return { ...body, handle: this.dice.pick(this.#spellings), idempotency_key: hasKey ? this.newWord() : undefined };
  }

  /** Sends a request until it has an answer, as an editor does whose first one was lost. */
  async ask(editor: string, name: string, body: object = {}) {
    const request = { domain: this.shop, handle: this.dice.pick(this.#spellings), ...body };
    const answer = await this.fleet.settle(`kustomizer_${name}`, request, { "x-api-key": editor });
    if (answer.body.ok || answer.body.reason === "CONTENT_CONFLICT") return answer.body;
    throw new Error(`${name} answered ${JSON.stringify(answer.body)}`);
  }

  async read(editor = this.editors[0]) {
    return (await this.ask(editor, "shopify_metaobject_get")).metaobject;
  }

  /** A write of ours that may yet land would overwrite an outside edit unseen. */
  async lastWriteEnded() {
    await eventually("the end of the last write", async () => {
      const leases = await this.fleet.sql(OPEN_LEASES, [this.shop]);
      return leases.length === 0 || undefined;
    });
  }

  async editOutside(state: State) {
    const { shopify } = this.stack;
    if (!state) await shopify.deleteMetaobject(this.shop, HANDLE);
    else {
      const fields = { title: state.title ?? "", layout: state.layout ?? "" };
      await shopify.saveMetaobject(this.shop, { ...HANDLE, fields, status: state.status as "DRAFT" });
    }
    this.expected = state;
    this.outside = state;
  }

  /** A change was answered with success, and left this state. */
  acknowledge(state: State) {
    this.owed.push(...(this.outside ? [this.outside] : []), state);
    this.outside = null;
    this.expected = state;
  }

  /** Holds Shopify and history to what was acknowledged. */
  async check() {
    const [entry] = await this.stack.shopify.metaobjects(this.shop);
    const value = (key: string) => entry.values.find((each) => each.key === key)?.value ?? null;
    const actual = entry ? { title: value("title"), layout: value("layout"), status: entry.status } : null;
    if (!isDeepStrictEqual(actual, this.expected)) {
      throw new BrokenPromise("lost", `Shopify has ${JSON.stringify(actual)}, not ${JSON.stringify(this.expected)}`);
    }

    const gained = await this.#readNewVersions();
    for (const state of this.owed.splice(0)) {
      if (gained.some((kept) => isDeepStrictEqual(kept, state))) continue;
      throw new BrokenPromise("lost", `History lacks ${JSON.stringify(state)}. It gained ${JSON.stringify(gained)}`);
    }
  }

  async #readNewVersions() {
    const [editor] = this.editors;
    const { versions } = await this.ask(editor, "history_list", { limit: KEPT_VERSIONS });
    const known = this.versions.length;
    for (const { id } of versions.filter(({ id }) => id > (this.versions.at(-1)?.id ?? 0)).reverse()) {
      this.versions.push({ id, state: stateOf((await this.ask(editor, "history_get", { id })).version) });
    }
    const ids = (list: { id: number }[]) => list.map(({ id }) => id);
    if (!isDeepStrictEqual(ids(versions), ids(this.versions.slice(-KEPT_VERSIONS)).reverse())) {
      throw new BrokenPromise("lost", "History has dropped a version within its bounds");
    }
    return this.versions.slice(known).map(({ state }) => state);
  }
}
