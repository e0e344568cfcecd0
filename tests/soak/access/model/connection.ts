import { prove } from "./domains.ts";
import { endIntegrations } from "./integrations.ts";
import { applyLegacyRows } from "./legacy.ts";
import { settle, take } from "./ownership.ts";
import { erase } from "./people.ts";
import { actsAs, hasTeam, memberOf } from "./roles.ts";
import {
  addressOf,
  knownPersonFor,
  type Person,
  personAt,
  personFor,
  type Ruling,
  type Shop,
  type Staff,
  type Store,
  storeFor,
  teamsOf,
  type World,
} from "./world.ts";

/** Whether any staff member's visit would connect the store. */
export const awaitsGrant = ({ store }: Shop) => !store || ["none yet", "uninstalled"].includes(store.connection);

/** We ask Shopify about the shop, and listen. */
export function hearAbout(world: World, shop: Shop) {
  const store = storeFor(shop);
  if (store.seenAddress && store.seenAddress !== addressOf(shop)) {
    const isContradicted = ({ remembered }: Staff) =>
      remembered?.isAccountOwner !== (remembered?.address === addressOf(shop));
    for (const staff of shop.staff.filter(isContradicted)) staff.remembered = undefined;
  }
  store.seenAddress = addressOf(shop);
  shop.addressesGiven.add(store.seenAddress);
  prove(world, store, shop.primaryDomain);
}

export function grant(world: World, shop: Shop) {
  const store = storeFor(shop);
  hearAbout(world, shop);
  Object.assign(store, { connection: "connected", isHeld: false, isPasted: false });
  applyLegacyRows(world, shop);
  const isFamiliar = [store.settledAddress, store.owner?.address].includes(addressOf(shop));
  store.isHeld = store.settledAddress !== undefined && !isFamiliar && Boolean(store.owner ?? hasTeam(store));
  if (!store.isHeld) store.settledAddress = addressOf(shop);
  if (!store.isHeld && store.owner) store.claims.clear();
}

export function finalize(world: World, shop: Shop, ownerAddress?: string): Ruling {
  return (claimToken) => {
    shop.isInstalled = true;
    grant(world, shop);
    const { store } = shop;
    if (ownerAddress && !store.owner && !hasTeam(store)) {
      take(world, store, (ownerAddress === addressOf(shop) ? personFor : knownPersonFor)(world, ownerAddress));
    }
    if (store.owner && store.owner === personAt(world, ownerAddress)) settle(store);
    if (!store.owner || store.isHeld) store.claims.add(claimToken);
  };
}

export function paste(world: World, user: Person, shop: Shop): Ruling {
  if (!actsAs("owner", shop.store, user)) return false;
  return () => {
    hearAbout(world, shop);
    Object.assign(shop.store, { connection: "connected", isPasted: true });
    settle(shop.store);
  };
}

export function disconnect(world: World, user: Person, store: Store): Ruling {
  if (!actsAs("owner", store, user)) return false;
  return () => {
    if (store.connection !== "uninstalled") Object.assign(store, { connection: "ended by the owner", isHeld: false });
    prove(world, store);
  };
}

export function uninstall(world: World, shop: Shop) {
  shop.isInstalled = false;
  forgetStaff(shop);
  const { store } = shop;
  if (!store) return;
  Object.assign(store, { connection: "uninstalled", isHeld: false });
  store.claims.clear();
  endIntegrations(store);
  prove(world, store);
}

/** It asks Shopify about a store that has a token, and leaves it alone if that works. */
export function redact(world: World, shop: Shop) {
  const { store } = shop;
  if (store.connection === "connected") return hearAbout(world, shop);
  uninstall(world, shop);
  Object.assign(store, { seenAddress: undefined, settledAddress: null });
  for (const staff of shop.staff) staff.match = undefined;
  for (const person of [store.owner, ...store.members.keys()]) {
    if (!person || person.accountId || person.isKnownBeyondShopify) continue;
    const others = teamsOf(world).filter((team) => team !== store);
    if (!others.some((team) => team.owner === person || memberOf(team, person))) erase(world, person);
  }
}

export function forgetStaff(shop: Shop) {
  for (const staff of shop.staff) staff.remembered = undefined;
}
