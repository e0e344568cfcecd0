import { endWhatRestedOn, linkWorks } from "./roles.ts";
import { type Member, type Person, personAt, RANK, storesOf, type Team, teamsOf, type World } from "./world.ts";

export function changeAddress(world: World, person: Person, address: string) {
  giveUpAddress(world, person);
  const waiting = personAt(world, address);
  if (waiting) merge(world, person, waiting);
  person.address = address;
}

function giveUpAddress({ firstHolders }: World, person: Person) {
  if (person.accountId && !firstHolders.has(person.address)) firstHolders.set(person.address, person);
}

/** For a deleted account, and for a person whom redaction erases. */
export function erase(world: World, person: Person) {
  giveUpAddress(world, person);
  person.isDeleted = true;
  world.people = world.people.filter((each) => each !== person);
  for (const team of teamsOf(world)) {
    if (team.owner === person) team.owner = undefined;
    team.members.delete(person);
    for (const member of team.members.values()) if (member.link?.sender === person) member.link = undefined;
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
  }
  for (const team of teamsOf(world)) {
    const member = mergedPlace(team, person, other);
    if (team.owner === other) team.owner = person;
    if (team.owner === person) team.members.delete(person);
    else if (member) team.members.set(person, member);
    endWhatRestedOn(world, team, person);
  }
  erase(world, other);
}

/** Each role and each waiting invitation counts. Only a removal that came after a role outranks it. */
function mergedPlace(team: Team, person: Person, other: Person): Member | undefined {
  const places = [person, other].flatMap((each) => team.members.get(each) ?? []);
  if (places.length < 2) return places[0];
  const removedAt = Math.max(...places.map((place) => place.removedAt ?? 0));
  const link = best(
    places.flatMap((place) => place.link ?? []),
    (each) => [Number(linkWorks(team, person, each)), RANK[each.role], each.sentAt],
  );
  const highest = (isWanted: (place: Member) => boolean) =>
    best(places.filter(isWanted), ({ role, changedAt }) => [RANK[role], changedAt]);

  const active = highest(({ status, changedAt }) => status === "active" && changedAt > removedAt);
  if (active) return { ...active, link: link && RANK[link.role] > RANK[active.role] ? link : undefined };
  const invited = link ?? highest(({ status }) => status === "pending");
  return { ...places[0], role: (invited ?? places[0]).role, status: invited ? "pending" : "removed", link, removedAt };
}

/** The one with the highest first figure, then second, and so on. */
function best<T>(choices: T[], figures: (choice: T) => number[]): T | undefined {
  const lead = (one: T, other: T) =>
    figures(one)
      .map((figure, at) => figure - figures(other)[at])
      .find(Boolean) ?? 0;
  return choices.toSorted(lead).at(-1);
}
