import {
  canAct,
  type GivenRole,
  isStore,
  type Link,
  type Member,
  type Person,
  RANK,
  type Role,
  type Store,
  storesOf,
  type Team,
  type World,
} from "./world.ts";

export function roleOn(team: Team | undefined, person: Person | undefined): Role | undefined {
  if (!team || !person) return undefined;
  if (team.owner === person) return "owner";
  const member = team.members.get(person);
  const own = member?.status === "active" ? member.role : undefined;
  const inherited = isStore(team) ? roleOn(team.organization, person) : undefined;
  return inherited && inherited !== "reader" ? "admin" : (own ?? inherited);
}

export function actsAs(role: Role, team: Team | undefined, person: Person | undefined) {
  return canAct(person) && RANK[roleOn(team, person)] >= RANK[role];
}

/** Active or invited. */
export function memberOf(team: Team | undefined, person: Person | undefined) {
  const member = team?.members.get(person);
  return member?.status === "removed" ? undefined : member;
}

export function hasTeam(store: Store) {
  const hasMember = [...store.members.keys()].some((person) => memberOf(store, person));
  return hasMember || Boolean(store.organization ?? store.partnerToken);
}

export function setMember(world: World, team: Team, person: Person, changes: Partial<Member>) {
  team.members.set(person, { ...team.members.get(person), ...changes, changedAt: ++world.clock });
  endWhatRestedOn(world, team, person);
}

/** Leaving is no removal, and nor is the end of an invitation. */
export function endMembership(world: World, team: Team, person: Person, by: "themselves" | "somebody else") {
  const member = team.members.get(person);
  const isRemoval = member.status === "active" && by === "somebody else";
  setMember(world, team, person, {
    status: "removed",
    link: undefined,
    ...(isRemoval && { removedAt: ++world.clock }),
  });
}

/** Owners manage admins and readers, and admins manage readers. */
export const manages = (role: GivenRole, team: Team, user: Person) =>
  actsAs(role === "admin" ? "owner" : "admin", team, user);

export const linkWorks = (team: Team, person: Person, { role, sender }: Link) =>
  sender !== person && manages(role, team, sender);

/** The former owner stays as an admin. */
export function setOwner(world: World, team: Team, person: Person) {
  const former = team.owner;
  team.owner = person;
  team.members.delete(person);
  if (former && former !== person) setMember(world, team, former, { role: "admin", status: "active" });
  if (!isStore(team)) return;
  team.hasHadOwner = true;
  if (!roleOn(team.organization, person)) team.organization = undefined;
}

/** A member's keys last while their role covers them, and their stores stay in an organization while they do. */
export function endWhatRestedOn(world: World, team: Team, person: Person) {
  if (team.owner === person) return;
  const member = team.members.get(person);
  const rank = member?.status === "active" ? RANK[member.role] : 0;
  if (isStore(team)) {
    for (const [text, key] of team.keys) if (key.maker === person && RANK[key.role] > rank) team.keys.delete(text);
  } else if (rank === 0) {
    for (const store of storesOf(world)) {
      if (store.organization === team && store.owner === person) store.organization = undefined;
    }
  }
}
