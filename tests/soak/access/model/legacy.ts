import { isFreeFor, provenStore } from "./domains.ts";
import { setMember, setOwner } from "./roles.ts";
import { knownPersonFor, type Person, personAt, RANK, type Shop, storeFor, type World } from "./world.ts";

export const hasLegacyOwnerWaiting = (shop: Shop) => shop.legacyRows.length > 0 && !shop.store?.hasHadOwner;

/** An address in the legacy tables means the first account that had it, and nobody if that was deleted. */
export function legacyPersonAt(world: World, address: string) {
  const person = world.firstHolders.get(address) ?? personAt(world, address);
  return person?.isDeleted ? undefined : person;
}

function legacyPersonFor(world: World, address: string) {
  return world.firstHolders.has(address) ? legacyPersonAt(world, address) : knownPersonFor(world, address);
}

/** The team joins only a store that is its legacy owner's: the one who syncs, or else whom the first row meant. */
export function applyLegacyRows(world: World, shop: Shop, syncer?: Person) {
  const store = storeFor(shop);
  const listed = shop.legacyRows.flatMap(({ names }) => names);
  for (const name of listed) {
    if (!store.legacyNames.has(name) && !provenStore(world, name)) store.typedNames.add(name);
    store.legacyNames.add(name);
  }
  store.canonicalName ??= isFreeFor(world, store, listed[0]) ? listed[0] : store.name;

  const address = shop.legacyRows[0]?.owner;
  if (!address) return;
  if (hasLegacyOwnerWaiting(shop)) {
    const owner = legacyPersonFor(world, address);
    store.hasHadOwner = true;
    if (owner) setOwner(world, store, owner);
    if (owner && !store.isHeld) store.claims.clear();
  } else if (!store.owner || store.owner !== (syncer ?? legacyPersonAt(world, address))) return;

  const members = shop.legacyRows
    .flatMap(({ owner, member }) => [{ email: owner, role: "admin", status: "active" } as const, member])
    .filter(({ email }) => !store.legacyAddresses.has(email));
  // Someone who is listed under two addresses gets the better place.
  const worth = ({ role, status }: (typeof members)[number]) => RANK[role] + (status === "active" ? RANK.owner : 0);
  for (const { email, role, status } of members.toSorted((one, other) => worth(other) - worth(one))) {
    const person = legacyPersonFor(world, email);
    store.legacyAddresses.add(email);
    const place = store.members.get(person);
    const isOpen = !place || (place.status === "removed" && !place.removedAt && world.firstHolders.has(email));
    if (person && person !== store.owner && isOpen) setMember(world, store, person, { role, status });
  }
}
