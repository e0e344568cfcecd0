import { actsAs, endMembership, linkWorks, manages, memberOf, roleOn, setMember, setOwner } from "./roles.ts";
import {
  canAct,
  type GivenRole,
  knownPersonFor,
  type Person,
  personAt,
  type Ruling,
  type Store,
  storesOf,
  type Team,
  teamsOf,
  type World,
} from "./world.ts";

export function invite(world: World, user: Person, team: Team, address: string, role: GivenRole): Ruling {
  const person = personAt(world, address);
  const member = memberOf(team, person);
  if (!manages(role, team, user) || person === user || (person && person === team.owner)) return false;
  if (member && (member.status === "active" || !manages(member.role, team, user))) return false;
  return (token) =>
    setMember(world, team, knownPersonFor(world, address), {
      role,
      status: "pending",
      link: { token, sender: user, role, sentAt: ++world.clock },
    });
}

export function accept(world: World, user: Person, token: string): Ruling {
  const team = invitingTeam(world, user, token);
  const link = team && memberOf(team, user).link;
  if (!link || !linkWorks(team, user, link)) return false;
  return () =>
    setMember(world, team, user, { role: link.role, status: "active", link: undefined, removedAt: undefined });
}

/** A member who declines a higher role keeps their own. */
export function decline(world: World, user: Person, token: string): Ruling {
  const team = invitingTeam(world, user, token);
  return Boolean(team) && (() => endInvitation(world, team, user));
}

function endInvitation(world: World, team: Team, person: Person) {
  const member = team.members.get(person);
  if (member.status === "active") member.link = undefined;
  else endMembership(world, team, person, "themselves");
}

function invitingTeam(world: World, user: Person, token: string) {
  return canAct(user) && teamsOf(world).find((each) => memberOf(each, user)?.link?.token === token);
}

export function remove(world: World, user: Person, team: Team, address: string): Ruling {
  const person = personAt(world, address);
  const member = memberOf(team, person);
  if (!member || !(person === user ? actsAs("reader", team, user) : manages(member.role, team, user))) return false;
  return () => endMembership(world, team, person, person === user ? "themselves" : "somebody else");
}

export function setRole(world: World, user: Person, team: Team, address: string, role: GivenRole): Ruling {
  const person = personAt(world, address);
  const member = memberOf(team, person);
  if (!member || !actsAs("owner", team, user)) return false;
  const link = member.status === "pending" && member.link ? { ...member.link, sender: user, role } : undefined;
  return () => {
    if (member.role !== role) setMember(world, team, person, { role, link });
    else if (member.status === "active") endInvitation(world, team, person);
  };
}

export function transfer(world: World, user: Person, team: Team, address: string): Ruling {
  const person = personAt(world, address);
  if (!roleOn(team, person) || !actsAs("owner", team, user)) return false;
  return () => setOwner(world, team, person);
}

export function createOrganization(world: World, user: Person, name: string): Ruling {
  if (!user || world.organizations.some((each) => each.name === name)) return false;
  return () => world.organizations.push({ name, owner: user, members: new Map() });
}

export function deleteOrganization(world: World, user: Person, organization: Team): Ruling {
  if (!actsAs("owner", organization, user)) return false;
  return () => {
    world.organizations = world.organizations.filter((each) => each !== organization);
    for (const store of storesOf(world)) if (store.organization === organization) store.organization = undefined;
  };
}

export function addStore(user: Person, organization: Team, store: Store): Ruling {
  if (!actsAs("owner", store, user) || !actsAs("admin", organization, user)) return false;
  if (store.organization && store.organization !== organization) return "STORE_IN_ANOTHER_ORGANIZATION";
  return () => {
    store.organization = organization;
  };
}

/** For a store that is in the organization. */
export function takeStoreOut(user: Person, organization: Team, store: Store): Ruling {
  if (!actsAs("owner", store, user) && !actsAs("owner", organization, user)) return false;
  return () => {
    store.organization = undefined;
  };
}
