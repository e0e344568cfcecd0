import { storesNamed } from "./domains.ts";
import { roleOn } from "./roles.ts";
import { personOfStaff, takesAtNextCall } from "./staff.ts";
import {
  canAct,
  type Person,
  personAt,
  type Role,
  type Session,
  type Shop,
  type Staff,
  type Store,
  storesOf,
  userOf,
  type World,
} from "./world.ts";

export type Credential =
  | ({ kind: "session"; token: string } & Session)
  | { kind: "service key"; address: string }
  | { kind: "staff"; shop: Shop; staff: Staff }
  | { kind: "key" | "partner token"; text: string };

/** What comes of naming a store: a role on a shop, or a refusal. One that tells a caller nothing is `nothing`. */
export interface Verdict {
  role?: Role;
  shop?: string;
  isConnected?: boolean;
  refusal?: string;
}

export const TELLING_REFUSALS = ["OWNERSHIP_UNCONFIRMED", "DOMAIN_AMBIGUOUS", "LICENSE_EXPIRED"];

/** The portal's functions also serve a store that is held, or has no licence. */
export function verdictOn(world: World, credential: Credential, name: string, where: "editor" | "portal"): Verdict {
  const [store, another] = storesNamed(world, name, storesOpenTo(world, credential));
  if (!store) return { refusal: "nothing" };
  if (another) return { refusal: "DOMAIN_AMBIGUOUS" };
  const role = roleOf(world, credential, store);
  // Only an account owner whose call takes the store is the owner of one that has none.
  const isBeingTaken = role === "owner" && !store.owner;
  if (where === "editor" && !isBeingTaken) {
    if (store.isHeld) return { refusal: "OWNERSHIP_UNCONFIRMED" };
    if (!store.owner) return { refusal: "LICENSE_EXPIRED" };
  }
  return { role, shop: store.name, isConnected: store.connection === "connected" };
}

/** The stores and organizations whose rows a session reads through the Data API. */
export function rowsVisibleTo(world: World, session: Session) {
  const teams = [...storesOf(world), ...world.organizations];
  return teams.filter((team) => roleOn(team, userOf(session))).map(({ name }) => name);
}

function storesOpenTo(world: World, credential: Credential) {
  return storesOf(world).filter((store) => roleOf(world, credential, store));
}

function roleOf(world: World, credential: Credential, store: Store): Role | undefined {
  const roleAs = (person?: Person) => (canAct(person) ? roleOn(store, person) : undefined);
  switch (credential.kind) {
    case "session":
      return roleAs(userOf(credential));
    case "service key":
      return roleAs(personAt(world, credential.address));
    case "staff": {
      const person = personOfStaff(world, credential.shop, credential.staff);
      if (credential.shop.store !== store || person?.isBanned) return undefined;
      return takesAtNextCall(credential.shop, credential.staff) ? "owner" : roleAs(person);
    }
    case "key": {
      const key = store.keys.get(credential.text);
      return canAct(key?.maker) ? key.role : undefined;
    }
    case "partner token":
      return store.partnerToken === credential.text ? "admin" : undefined;
  }
}
