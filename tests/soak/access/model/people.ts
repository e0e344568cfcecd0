import { endWhatRestedOn } from "./roles.ts";
import { type Member, type Person, personAt, RANK, storesOf, teamsOf, type World } from "./world.ts";

export function changeAddress(world: World, person: Person, address: string) {
  const waiting = personAt(world, address);
  if (waiting) merge(world, person, waiting);
  person.address = address;
}

/** For a deleted account, and for a person whom redaction erases. */
export function erase(world: World, person: Person) {
  person.isDeleted = true;
  world.people = world.people.filter((each) => each !== person);
  for (const team of teamsOf(world)) {
    if (team.owner === person) team.owner = undefined;
    team.members.delete(person);
  }
  for (const store of storesOf(world)) endWhatRestedOn(world, store, person);
  for (const staff of world.shops.flatMap((shop) => shop.staff)) {
    if (staff.match?.person === person) staff.match = undefined;
  }
}

function merge(world: World, person: Person, other: Person) {
  for (const { staff, store } of world.shops) {
    for (const { match } of staff) if (match?.person === other) match.person = person;
    for (const key of store?.keys.values() ?? []) if (key.maker === other) key.maker = person;
    for (const [address, meant] of store?.legacyPeople ?? [])
      if (meant === other) store.legacyPeople.set(address, person);
  }
  for (const team of teamsOf(world)) {
    const member = prevailing(team.members.get(person), team.members.get(other));
    if (team.owner === other) team.owner = person;
    if (team.owner === person) team.members.delete(person);
    else if (member) team.members.set(person, member);
    endWhatRestedOn(world, team, person);
  }
  erase(world, other);
}

function prevailing(one?: Member, other?: Member) {
  if (!one || !other) return one ?? other;
  const [earlier, later] = one.changedAt < other.changedAt ? [one, other] : [other, one];
  if (later.status === "removed" || earlier.status === "removed") return later;
  if (one.status !== other.status) return one.status === "active" ? one : other;
  return RANK[other.role] > RANK[one.role] ? other : one;
}
