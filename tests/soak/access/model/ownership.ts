import { dropTypedNames } from "./domains.ts";
import { endIntegrations } from "./integrations.ts";
import { applyLegacyRows, hasLegacyOwnerWaiting, legacyPersonAt } from "./legacy.ts";
import { endMembership, hasTeam, memberOf, setOwner } from "./roles.ts";
import { type Person, type Ruling, type Shop, type Store, storesOf, type World } from "./world.ts";

export function settle(store: Store) {
  store.isHeld = false;
  store.settledAddress = store.seenAddress ?? store.settledAddress;
  store.claims.clear();
}

export function take(world: World, store: Store, person: Person, keepsTeam = true) {
  setOwner(world, store, person);
  settle(store);
  if (keepsTeam) return;
  for (const each of store.members.keys()) {
    if (memberOf(store, each)) endMembership(world, store, each, "somebody else");
  }
  endIntegrations(store);
  dropTypedNames(world, store);
  store.organization = undefined;
}

/** Whether the store can be taken without a question. */
export function isFree(shop: Shop) {
  return Boolean(shop.store) && !shop.store.owner && !hasTeam(shop.store) && !hasLegacyOwnerWaiting(shop);
}

export function claim(world: World, user: Person, token: string, keepsTeam?: boolean): Ruling {
  const store = storesOf(world).find(({ claims }) => claims.has(token));
  if (!user || !store) return false;
  if (store.owner === user) return () => settle(store);
  if (keepsTeam === undefined && (store.owner || hasTeam(store))) return "OWNERSHIP_UNCONFIRMED";
  return () => take(world, store, user, keepsTeam);
}

export function sync(world: World, user: Person): Ruling {
  if (!user) return false;
  return () => {
    for (const shop of world.shops) {
      const { store, legacyRows } = shop;
      const isTheirs = !store?.hasHadOwner || store.owner === user;
      if (isTheirs && legacyPersonAt(world, legacyRows[0]?.owner) === user) applyLegacyRows(world, shop, user);
      if (isFree(shop) && !store.hasHadOwner && store.seenAddress === user.address) take(world, store, user);
    }
  };
}
