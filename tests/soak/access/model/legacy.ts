import { isFreeFor, provenStore } from "./domains.ts";
import { setMember, setOwner } from "./roles.ts";
import { knownPersonFor, type Person, personAt, type Shop, storeFor, type World } from "./world.ts";

export const hasLegacyOwnerWaiting = (shop: Shop) => shop.legacyRows.length > 0 && !shop.store?.hasHadOwner;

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
    setOwner(world, store, knownPersonFor(world, address));
    if (!store.isHeld) store.claims.clear();
  }
  if (!store.owner || store.owner !== (syncer ?? store.legacyPeople.get(address) ?? personAt(world, address))) return;

  const members = shop.legacyRows.flatMap(({ owner, member }) => [
    { email: owner, role: "admin", status: "active" } as const,
    member,
  ]);
  for (const { email, role, status } of members.filter(({ email }) => !store.legacyPeople.has(email))) {
    const person = knownPersonFor(world, email);
    store.legacyPeople.set(email, person);
    if (person !== store.owner && !store.members.has(person)) setMember(world, store, person, { role, status });
  }
}
