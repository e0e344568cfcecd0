import { setOwner } from "../model/roles.ts";
import * as rules from "../model/teams.ts";
import { isStore, knownPersonFor, personAt, type Store, type Team } from "../model/world.ts";
import type { Story } from "../story.ts";
import { anyRole, anyStore, anyTeam, event, naming, outcomeOf, type Steps, userCall } from "./step.ts";

const anyOrganization = ({ dice, world }: Story) => dice.pick(world.organizations);
const kindOf = (team: Team) => (isStore(team) ? "store" : "organization");

function invite(story: Story, team?: Team) {
  if (!team) return undefined;
  const [email, role] = [story.dice.pick(story.addresses), anyRole(story)];
  return userCall(
    story,
    `invite_${kindOf(team)}_user`,
    { ...naming(team), email, role },
    (user) => rules.invite(story.world, user, team, email, role),
    { read: (answer) => outcomeOf(answer, "token", (token) => story.links.push(token)) },
  );
}

function remove(story: Story, team?: Team, onlyInvited = false) {
  const email = story.dice.pick(story.addresses);
  if (!team || (onlyInvited && team.members.get(personAt(story.world, email))?.status !== "pending")) return undefined;
  return userCall(story, `remove_${kindOf(team)}_user`, { ...naming(team), email }, (user) =>
    rules.remove(story.world, user, team, email),
  );
}

function transfer(story: Story, team?: Team) {
  const email = story.dice.pick(story.addresses);
  if (!team || team.owner?.address === email) return undefined;
  return userCall(story, "team_ownership_transfer", { ...naming(team), email }, (user) =>
    rules.transfer(story.world, user, team, email),
  );
}

function placeStore(story: Story, name: string, rule: typeof rules.addStore, store?: Store, organization?: Team) {
  if (!organization || !store) return undefined;
  return userCall(story, name, { ...naming(organization), ...naming(store) }, (user) =>
    rule(user, organization, store),
  );
}

export const TEAM_STEPS: Steps = {
  "invite to a store": [9, (story) => invite(story, anyStore(story))],
  "invite to an organization": [7, (story) => invite(story, anyOrganization(story))],
  "accept an invitation": [
    24,
    (story) => {
      const token = story.dice.pick(story.links);
      return token && userCall(story, "invitation_accept", { token }, (user) => rules.accept(story.world, user, token));
    },
  ],
  "decline an invitation": [
    2,
    (story) => {
      const token = story.dice.pick(story.links);
      return (
        token && userCall(story, "invitation_decline", { token }, (user) => rules.decline(story.world, user, token))
      );
    },
  ],
  "remove from a store": [5, (story) => remove(story, anyStore(story))],
  "remove from an organization": [5, (story) => remove(story, anyOrganization(story))],
  "revoke an invitation": [3, (story) => remove(story, anyTeam(story), true)],
  "change a role": [
    3,
    (story) => {
      const [team, email, role] = [anyTeam(story), story.dice.pick(story.addresses), anyRole(story)];
      if (!team) return undefined;
      return userCall(story, "team_role_set", { ...naming(team), email, role }, (user) =>
        rules.setRole(story.world, user, team, email, role),
      );
    },
  ],
  "transfer a store": [10, (story) => transfer(story, anyStore(story))],
  "transfer an organization": [10, (story) => transfer(story, anyOrganization(story))],
  "create an organization": [
    4,
    (story) => {
      const slug = story.dice.pick(story.slugs);
      return userCall(story, "organization_create", { name: slug, slug }, (user) =>
        rules.createOrganization(story.world, user, slug),
      );
    },
  ],
  "delete an organization": [
    1,
    (story) => {
      const team = anyOrganization(story);
      if (!team) return undefined;
      return userCall(story, "organization_delete", naming(team), (user) =>
        rules.deleteOrganization(story.world, user, team),
      );
    },
  ],
  "add a store to an organization": [
    10,
    (story) => placeStore(story, "organization_store_add", rules.addStore, anyStore(story), anyOrganization(story)),
  ],
  "take a store out of an organization": [
    8,
    (story) => {
      const store = anyStore(story);
      return placeStore(story, "organization_store_remove", rules.takeStoreOut, store, store?.organization);
    },
  ],
  "operator transfers an organization": [
    1,
    (story) => {
      const [team, email] = [anyOrganization(story), story.dice.pick(story.addresses)];
      if (!team) return undefined;
      return event(
        `the operator gives ${team.name} to ${email}`,
        () => story.product.sql`select internal.transfer_organization(${team.name}, ${email})`,
        () => setOwner(story.world, team, knownPersonFor(story.world, email)),
      );
    },
  ],
};
