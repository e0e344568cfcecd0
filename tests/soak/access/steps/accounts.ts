import { createAccount, publicClient } from "../../../../local/seed/accounts.ts";
import { changeAddress, erase } from "../model/people.ts";
import { addressOf, canAct, type Member, type Person, personAt, personFor, teamsOf, userOf } from "../model/world.ts";
import type { Story } from "../story.ts";
import { event, type Move, type Steps } from "./step.ts";

const PASSWORD = "test-only-password";
/** Each is compared after every step, for the rest of the story. */
const MAX_SESSIONS = 9;
/** Left without an account, so that there is somewhere to move to. */
const SPARE_ADDRESSES = 2;

const anyAccount = ({ dice, world }: Story, filter: (person: Person) => unknown = () => true) =>
  dice.pick(world.people.filter((person) => person.accountId && filter(person)));

const freeAddresses = ({ addresses, world }: Story) => addresses.filter((each) => !personAt(world, each)?.accountId);

function signUp(story: Story, wasUsed: boolean): Move | undefined {
  const address = story.dice.pick(freeAddresses(story).filter((each) => story.usedAddresses.has(each) === wasUsed));
  if (!address || (!wasUsed && freeAddresses(story).length <= SPARE_ADDRESSES)) return undefined;
  let account: { id: string; token: string };
  return event(
    `${address} signs up (session ${story.sessions.length})`,
    async () => {
      account = await createAccount(story.product.info, address, PASSWORD);
    },
    () => {
      const person = Object.assign(personFor(story.world, address), { accountId: account.id });
      story.sessions.push({ kind: "session", token: account.token, person });
      story.usedAddresses.add(address);
    },
  );
}

/** The local Auth has no admin API, and these are the statements that a hosted one runs. */
function inAuth(story: Story, person: Person | undefined, happens: string, statement: string, effect: () => void) {
  const run = () => story.product.sql(`${statement} where id = $1`, [person.accountId]);
  return person && event(`${person.address} ${happens}`, run, effect);
}

/** Any account's change to any free address, among those that `fits`. */
export function move(story: Story, fits: (person: Person, address: string) => unknown) {
  const [person, address] = [anyAccount(story), story.dice.pick(freeAddresses(story))];
  if (!person || !address || !fits(person, address)) return undefined;
  return inAuth(story, person, `moves to ${address}`, `update auth.users set email = '${address}'`, () => {
    changeAddress(story.world, person, address);
    story.usedAddresses.add(address);
  });
}

/** A change to an address that has this status on a team where the person has a place too. */
function moveWithinTeam(story: Story, ...statuses: Member["status"][]) {
  const { world } = story;
  return move(story, (person, address) =>
    teamsOf(world).some(
      ({ members }) => members.has(person) && statuses.includes(members.get(personAt(world, address))?.status),
    ),
  );
}

function ownsByShopsLogin({ world }: Story, person: Person) {
  return world.shops.some((shop) => shop.store?.owner === person && addressOf(shop) === person.address);
}

function ban(story: Story, isBanned: boolean) {
  const person = anyAccount(story, (each) => !each.isBanned === isBanned);
  const statement = `update auth.users set banned_until = now() ${isBanned ? "+" : "-"} interval '1 year'`;
  return inAuth(story, person, isBanned ? "is banned" : "is no longer banned", statement, () => {
    person.isBanned = isBanned;
  });
}

export const ACCOUNT_STEPS: Steps = {
  "sign up": [4, (story) => signUp(story, false)],
  "register a used address": [3, (story) => signUp(story, true)],
  "change address": [2, (story) => move(story, (_, address) => !personAt(story.world, address))],
  "change address, and merge": [3, (story) => move(story, (_, address) => personAt(story.world, address))],
  "move to an address that is on one's team": [5, (story) => moveWithinTeam(story, "active", "pending")],
  "move to an address that was revoked or removed": [8, (story) => moveWithinTeam(story, "removed")],
  // Nothing changes at Shopify. The seller only takes their account away from the mailbox.
  "sell a shop, with its login and mailbox": [3, (story) => move(story, (person) => ownsByShopsLogin(story, person))],
  ban: [1, (story) => ban(story, true)],
  "lift a ban": [4, (story) => ban(story, false)],
  "delete an account": [
    1,
    (story) => {
      const person = anyAccount(story);
      return inAuth(story, person, "is deleted", "delete from auth.users", () => erase(story.world, person));
    },
  ],
  "sign in": [
    2,
    (story) => {
      const { sessions, product } = story;
      const isSignedOut = (person: Person) => !sessions.some((each) => userOf(each) === person);
      const person = anyAccount(story, (each) => canAct(each) && (sessions.length < MAX_SESSIONS || isSignedOut(each)));
      if (!person) return undefined;
      return {
        tell: `${person.address} signs in (session ${sessions.length})`,
        ruling: (token) => sessions.push({ kind: "session", token, person }),
        async act() {
          const credentials = { email: person.address, password: PASSWORD };
          const { data, error } = await publicClient(product.info).auth.signInWithPassword(credentials);
          return { refusal: error?.message, secret: data.session?.access_token };
        },
      };
    },
  ],
  "sign out": [
    2,
    (story) => {
      const session = story.dice.pick(story.sessions.filter(userOf));
      const scope = story.dice.pick(["local", "others", "others", "global"]);
      if (!session) return undefined;
      const ended = story.sessions.filter(
        (each) => each.person === session.person && scope !== (each === session ? "others" : "local"),
      );
      return {
        tell: `${story.label(session)} signs out: ${scope}`,
        ruling() {
          for (const each of ended) each.hasEnded = true;
        },
        async act() {
          const response = await story.product.fetchAs(session, `/auth/v1/logout?scope=${scope}`, "POST");
          return response.ok ? {} : { refusal: await response.text() };
        },
      };
    },
  ],
};
