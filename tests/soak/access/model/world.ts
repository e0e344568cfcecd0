// What the model knows. This folder is written from the documented rules, and imports nothing of the product.

export const RANK = { reader: 1, admin: 2, owner: 3 };
export type Role = keyof typeof RANK;
export type GivenRole = Exclude<Role, "owner">;

export interface Person {
  address: string;
  accountId?: string;
  isBanned?: boolean;
  isDeleted?: boolean;
  /** Somebody invited them, or the legacy tables, finalize or an operator named them. */
  isKnownBeyondShopify?: boolean;
}

export interface Member {
  role: GivenRole;
  status: "active" | "pending" | "removed";
  changedAt: number;
  /** When somebody else took their role away, unless they have joined again since. */
  removedAt?: number;
  link?: Link;
}

export interface Link {
  token: string;
  sender: Person;
  /** After a merge, it may be higher than an active member's own. */
  role: GivenRole;
  sentAt: number;
}

export interface Team {
  /** A myshopify name or a slug. */
  name: string;
  owner?: Person;
  members: Map<Person, Member>;
}

export interface Store extends Team {
  hasHadOwner?: boolean;
  organization?: Team;
  connection: "none yet" | "uninstalled" | "connected" | "ended by the owner";
  isHeld?: boolean;
  /** Whether its latest token was a custom app's. */
  isPasted?: boolean;
  /** The shop's address when Shopify last told us. */
  seenAddress?: string;
  /** The shop's address when ownership was last settled. Undefined if we never knew it, and null once erased. */
  settledAddress?: string | null;
  claims: Set<string>;
  provenName?: string;
  canonicalName?: string;
  typedNames: Set<string>;
  /** The legacy names and addresses that have had their one use. */
  legacyNames: Set<string>;
  legacyAddresses: Set<string>;
  keys: Map<string, { role: GivenRole; maker: Person }>;
  hasMetPartner?: boolean;
  partnerToken?: string;
  handshake?: { nonce: string; starter: Person };
}

export interface Staff {
  id: number;
  address: string;
  isAccountOwner: boolean;
  remembered?: { address: string; isAccountOwner: boolean };
  match?: { person: Person; address: string };
}

export interface LegacyRow {
  owner: string;
  member: { email: string; role: GivenRole; status: "active" | "pending" };
  names: string[];
}

/** The truth at Shopify, and what we hold about it. */
export interface Shop {
  name: string;
  staff: Staff[];
  primaryDomain?: string;
  isInstalled?: boolean;
  /** Every address that Shopify has given us for it. */
  addressesGiven: Set<string>;
  legacyRows: LegacyRow[];
  store?: Store;
}

export interface Session {
  person: Person;
  hasEnded?: boolean;
}

export interface World {
  people: Person[];
  shops: Shop[];
  organizations: Team[];
  /** The first account that had each address which has been given up. */
  firstHolders: Map<string, Person>;
  clock: number;
}

/** What a request does if it is allowed, given the secret that its answer holds. A string is a refusal's reason. */
export type Ruling = ((secret?: string) => void) | string | false;

export const storesOf = (world: World) => world.shops.flatMap(({ store }) => store ?? []);
export const teamsOf = (world: World): Team[] => [...storesOf(world), ...world.organizations];
export const isStore = (team: Team): team is Store => "connection" in team;
export const accountOwnerOf = (shop: Shop) => shop.staff.find((staff) => staff.isAccountOwner);
export const addressOf = (shop: Shop) => accountOwnerOf(shop).address;
export const personAt = (world: World, address: string) => world.people.find((person) => person.address === address);
export const canAct = (person?: Person) => Boolean(person) && !person.isBanned && !person.isDeleted;

/** Whoever a session acts for, if it still does. */
export const userOf = ({ person, hasEnded }: Session) => (!hasEnded && canAct(person) ? person : undefined);

export function personFor(world: World, address: string) {
  if (!personAt(world, address)) world.people.push({ address });
  return personAt(world, address);
}

export function knownPersonFor(world: World, address: string) {
  return Object.assign(personFor(world, address), { isKnownBeyondShopify: true });
}

export function storeFor(shop: Shop) {
  shop.store ??= {
    name: shop.name,
    members: new Map(),
    connection: "none yet",
    claims: new Set(),
    typedNames: new Set(),
    legacyNames: new Set(),
    legacyAddresses: new Set(),
    keys: new Map(),
  };
  return shop.store;
}
