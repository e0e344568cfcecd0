import { actsAs } from "./roles.ts";
import { type Person, type Ruling, type Store, storesOf, type World } from "./world.ts";

/** The store whose shop has this name, on Shopify's word. */
export function provenStore(world: World, name: string) {
  return storesOf(world).find((store) => store.name === name || store.provenName === name);
}

/** Those of a caller's stores that a name may mean. */
export function storesNamed(world: World, name: string, callersStores: Store[]) {
  const proven = provenStore(world, name);
  return callersStores.filter((store) => (proven ? store === proven : typedNamesOf(world, store).includes(name)));
}

/** A partner's own stores are those that it has had to do with. A canonical name comes before what they typed. */
export function storeNamedByPartner(world: World, name: string) {
  const namesake = storesOf(world).find((each) => each.canonicalName === name);
  if (namesake) return namesake;
  const [store, another] = storesNamed(
    world,
    name,
    storesOf(world).filter((each) => each.hasMetPartner),
  );
  return another ? undefined : store;
}

/** Whether a name could become this store's canonical one. */
export function isFreeFor(world: World, store: Store, name?: string) {
  const isTaken = storesOf(world).some((each) => each.canonicalName === name);
  return Boolean(name) && !isTaken && (provenStore(world, name) ?? store) === store;
}

/** A name that only a legacy row lists counts as typed. */
export function typedNamesOf(world: World, store: Store) {
  const listed = world.shops.find((shop) => shop.store === store).legacyRows.flatMap(({ names }) => names);
  return [...store.typedNames, ...listed.filter((name) => !store.legacyNames.has(name))];
}

export function dropTypedNames(world: World, store: Store, only?: string) {
  for (const name of typedNamesOf(world, store).filter((each) => each === (only ?? each))) {
    store.typedNames.delete(name);
    if (store.canonicalName === name && store.provenName !== name) store.canonicalName = store.name;
    if (typedNamesOf(world, store).includes(name)) store.legacyNames.add(name);
  }
}

/** With no name, the store only loses its proof. */
export function prove(world: World, store: Store, name?: string) {
  if (store.provenName) store.typedNames.add(store.provenName);
  for (const each of storesOf(world)) {
    each.typedNames.delete(name);
    if (each.provenName === name) each.provenName = undefined;
    if (name && each !== store && each.canonicalName === name) each.canonicalName = each.name;
  }
  store.provenName = name;
}

export function addName(world: World, user: Person, store: Store, name: string): Ruling {
  if (!actsAs("admin", store, user)) return false;
  const proven = provenStore(world, name);
  if (proven && proven !== store) return false;
  return () => proven || store.typedNames.add(name);
}

export function removeName(world: World, user: Person, store: Store, name: string): Ruling {
  return actsAs("admin", store, user) && store.provenName !== name && (() => dropTypedNames(world, store, name));
}
