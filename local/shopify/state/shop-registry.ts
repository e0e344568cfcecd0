import { randomBytes, randomInt } from "node:crypto";
import type { z } from "zod";
import { randomHex } from "../../../supabase/functions/_shared/platform/crypto/digest.ts";
import { define } from "../metaobjects/definitions.ts";
import {
  DEFAULT_SETTINGS,
  myshopifyDomain,
  type newShop,
  type Shop,
  type StaffMember,
  type Token,
  UsageError,
} from "./model.ts";
import { StateFile } from "./state-file.ts";
import { upgradeShop } from "./upgrade.ts";

const TOKEN_PREFIXES: Record<Token["kind"], string> = {
  expiring: "shpat_",
  "non-expiring": "shpat_",
  "custom-app": "shpat_",
  online: "shpua_",
  refresh: "shprt_",
};

const SUFFIX = ".myshopify.com";

/** Turns `Brand` or `brand.myshopify.com` into the full name. */
function toShopDomain(name: string): string {
  const typed = name.trim().toLowerCase();
  const domain = typed.endsWith(SUFFIX) ? typed : typed + SUFFIX;
  if (!myshopifyDomain.safeParse(domain).success) {
    throw new UsageError(`"${name}" is not a shop name. Use letters, digits and hyphens.`);
  }
  return domain;
}

export function findStaff(shop: Shop, user?: string | number): StaffMember {
  const member = shop.staff.find(({ id, email, accountOwner }) =>
    user === undefined ? accountOwner : email === user || String(id) === String(user),
  );
  if (!member) throw new UsageError(`${shop.domain} has no staff member "${user}".`);
  return member;
}

/** Every shop and token, indexed, and kept in the state file if there is one. */
export class ShopRegistry {
  readonly shops: Shop[] = [];
  readonly #appId: number;
  readonly #byName = new Map<string, Shop>();
  readonly #tokens = new Map<string, { shop: Shop; token: Token }>();
  readonly #file: StateFile<{ lastId: number; shops: Shop[] }> | undefined;
  // A random start keeps two simulators that feed one database from giving out the same ids.
  #lastId = randomInt(1_000, 90_000) * 1_000_000;

  constructor(appId: number, stateFile?: string) {
    this.#appId = appId;
    if (stateFile) this.#file = new StateFile(stateFile, () => ({ lastId: this.#lastId, shops: this.shops }));
    const saved = this.#file?.read();
    this.#lastId = saved?.lastId ?? this.#lastId;
    for (const shop of saved?.shops ?? []) this.#add(upgradeShop(shop, appId));
  }

  nextId(): number {
    return ++this.#lastId;
  }

  find(domain: string): Shop | undefined {
    return this.#byName.get(domain.toLowerCase());
  }

  get(name: string): Shop {
    const shop = this.find(toShopDomain(name));
    if (!shop) throw new UsageError(`There is no shop "${name}".`);
    return shop;
  }

  getOrCreate(name: string): Shop {
    return this.find(toShopDomain(name)) ?? this.create({ name });
  }

  create(input: z.infer<typeof newShop>): Shop {
    const domain = toShopDomain(input.name);
    const aliases = (input.aliases ?? []).map(toShopDomain);
    const taken = [domain, ...aliases].find((name) => this.find(name));
    if (taken) throw new UsageError(`The name ${taken} is taken.`);

    const name = domain.slice(0, -SUFFIX.length);
    const email = input.email ?? `owner@${name}.example`;
    const owner = { id: this.nextId(), email, emailVerified: input.ownerEmailVerified ?? true, accountOwner: true };
    const staff = (input.staff ?? []).map((member) => ({
      id: this.nextId(),
      email: member.email,
      emailVerified: member.emailVerified ?? true,
      accountOwner: false,
    }));
    const shop: Shop = {
      // No odd number above 2^53 survives a trip through a double.
      id: String(input.largeId ? 2n ** 53n + 2n * BigInt(this.nextId()) + 1n : this.nextId()),
      name,
      displayName: input.displayName,
      domain,
      aliases,
      primaryDomain: input.primaryDomain ?? domain,
      email,
      staff: [owner, ...staff],
      settings: { ...DEFAULT_SETTINGS, ...input.settings },
      grantedScopes: null,
      codes: [],
      tokens: [],
      storefrontToken: randomHex(16),
      resources: input.resources ?? [],
      definitions: [],
      entries: {},
    };
    for (const definition of input.definitions ?? []) define(shop, this.#appId, definition);
    this.#add(shop);
    this.changed();
    return shop;
  }

  /** `lifetime` is in seconds; null never expires. */
  mintToken(shop: Shop, kind: Token["kind"], lifetime: number | null): Token {
    const token: Token = {
      value: TOKEN_PREFIXES[kind] + randomBytes(16).toString("hex"),
      kind,
      expiresAt: lifetime === null ? null : Date.now() + lifetime * 1000,
      revoked: false,
    };
    shop.tokens.push(token);
    this.#tokens.set(token.value, { shop, token });
    this.changed();
    return token;
  }

  /** One shop's token means nothing to another. */
  findToken(shop: Shop, value: string | undefined): Token | undefined {
    const found = this.#tokens.get(value ?? "");
    return found?.shop === shop ? found.token : undefined;
  }

  changed(): void {
    this.#file?.saveSoon();
  }

  flush(): void {
    this.#file?.save();
  }

  #add(shop: Shop): void {
    this.shops.push(shop);
    for (const name of [shop.domain, ...shop.aliases]) this.#byName.set(name, shop);
    for (const token of shop.tokens) this.#tokens.set(token.value, { shop, token });
  }
}
