import { actsAs, memberOf, setMember, setOwner } from "./roles.ts";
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

const manages = (role: GivenRole, team: Team, user: Person) => actsAs(role === "admin" ? "owner" : "admin", team, user);

export function invite(world: World, user: Person, team: Team, address: string, role: GivenRole): Ruling {
  const person = personAt(world, address);
  const member = memberOf(team, person);
  if (!manages(role, team, user) || person === user || (person && person === team.owner)) return false;
  if (member && (member.status === "active" || !manages(member.role, team, user))) return false;
  return (token) =>
    setMember(world, team, knownPersonFor(world, address), { role, status: "pending", link: { token, sender: user } });
}

export function accept(world: World, user: Person, token: string): Ruling {
  const team = canAct(user) && teamsOf(world).find((each) => memberOf(each, user)?.link?.token === token);
  const member = team && memberOf(team, user);
  if (!member || !manages(member.role, team, member.link.sender)) return false;
  return () => setMember(world, team, user, { status: "active", link: undefined });
}

export function remove(world: World, user: Person, team: Team, address: string): Ruling {
  const person = personAt(world, address);
  const member = memberOf(team, person);
  if (!member || !(person === user ? actsAs("reader", team, user) : manages(member.role, team, user))) return false;
  return () => setMember(world, team, person, { status: "removed", link: undefined });
}

export function setRole(world: World, user: Person, team: Team, address: string, role: GivenRole): Ruling {
  const person = personAt(world, address);
  const member = memberOf(team, person);
  if (!member || !actsAs("owner", team, user)) return false;
  const link = member.link && { ...member.link, sender: user };
  return () => member.role !== role && setMember(world, team, person, { role, link });
}

export function transfer(world: World, user: Person, team: Team, address: string): Ruling {
  const person = personAt(world, address);
  if (memberOf(team, person)?.status !== "active" || !actsAs("owner", team, user)) return false;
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
