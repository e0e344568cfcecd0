import { CONFIG_DEFINITION, UNTHROTTLED } from "../../support/shop-presets.ts";
import { uniqueName } from "../../support/unique.ts";
import type { Dice } from "../dice.ts";
import type { Credential } from "./model/verdicts.ts";
import type { World } from "./model/world.ts";
import type { Product } from "./product.ts";

export type SessionCredential = Extract<Credential, { kind: "session" }>;
export type Breach = "let in" | "locked out" | "wrong shop" | "unfinished";

/** One story's cast, which is small so that its names collide, and everything that it has been handed so far. */
export class Story {
  /** Ends each name, to keep stories apart in one database. */
  readonly #tag = uniqueName("");
  readonly addresses = ["ann", "bob", "cat", "dan", "eve", "fay"].map((name) => `${name}${this.#tag}@brand.example`);
  readonly domains = ["red", "blue"].map((name) => `${name}${this.#tag}.example`);
  readonly typeableNames = [...this.domains, "localhost"];
  readonly slugs = ["group", "agency"].map((name) => name + this.#tag);
  readonly partner = `partner${this.#tag}`;
  readonly world: World = { people: [], shops: [], organizations: [], firstHolders: new Map(), clock: 0 };

  // None is ever dropped: what has ended must stay ended.
  readonly sessions: SessionCredential[] = [];
  readonly keys: { kind: "key"; text: string; id?: string }[] = [];
  readonly partnerTokens: Credential[] = [];
  readonly links: string[] = [];
  readonly claims: string[] = [];
  readonly nonces: string[] = [];
  readonly usedAddresses = new Set<string>();

  readonly lines: string[] = [];
  readonly failures: { breach: Breach; evidence: string }[] = [];
  readonly product: Product;
  readonly dice: Dice;

  constructor(product: Product, dice: Dice) {
    this.product = product;
    this.dice = dice;
  }

  async setUp() {
    await this.product.partners.add(this.partner);
    for (const name of ["north", "south", "west"]) {
      const [email, employee] = this.dice.sample(this.addresses, 2);
      const shop = await this.product.shopify.createShop({
        name: name + this.#tag,
        email,
        staff: [{ email: employee }],
        definitions: [CONFIG_DEFINITION],
        settings: UNTHROTTLED,
      });
      const staff = shop.staff.map((each) => ({ id: each.id, address: each.email, isAccountOwner: each.accountOwner }));
      this.world.shops.push({ name: shop.domain, staff, addressesGiven: new Set(), legacyRows: [] });
      this.tell(`${name} is ${email}'s shop, and employs ${employee}`);
    }
  }

  get names() {
    return [...this.world.shops.map(({ name }) => name), ...this.typeableNames];
  }

  get credentials(): Credential[] {
    return [
      ...this.sessions,
      ...this.addresses.map((address) => ({ kind: "service key", address }) as const),
      ...this.world.shops.flatMap((shop) => shop.staff.map((staff) => ({ kind: "staff", shop, staff }) as const)),
      ...this.keys,
      ...this.partnerTokens,
    ];
  }

  label(credential: Credential) {
    switch (credential.kind) {
      case "session":
        return `${credential.person.address} (session ${this.sessions.indexOf(credential)})`;
      case "service key":
        return `the service key for ${credential.address}`;
      case "staff": {
        const { shop, staff } = credential;
        return `${staff.address} (${staff.isAccountOwner ? "account owner" : "staff"} ${shop.staff.indexOf(staff)} of ${shop.name})`;
      }
      case "key":
        return `key ${this.keys.indexOf(credential as never)}`;
      case "partner token":
        return `partner token ${this.partnerTokens.indexOf(credential)}`;
    }
  }

  tell(line: string) {
    this.lines.push(this.#shorten(line));
  }

  fail(breach: Breach, evidence: string) {
    this.failures.push({ breach, evidence: this.#shorten(evidence) });
  }

  #shorten(text: string) {
    return text.replaceAll(this.#tag, "").replace(/@brand\.example|\.myshopify\.com/g, "");
  }
}
