import type { Answer } from "../../backend/api.ts";
import { ROLE_PHRASES } from "../team.ts";

export type Effects = Answer<"access_change_get">["effects"];
type Effect<Kind extends keyof Effects = keyof Effects> = Effects[Kind][number];

export interface Sentence {
  text: string;
  changes: boolean;
}

/** One sentence for each effect, in a list for each kind. A licence is left to a warning of its own. */
export function sentencesFor(effects: Effects): Sentence[][] {
  const teams = new Set(Object.values(effects).flatMap((list) => list.map(({ team }) => team.domain ?? team.slug)));
  function worded<Each extends Effect>(list: Each[], word: (effect: Each, team: string) => string): Sentence[] {
    return list.map((effect) => {
      const { name, domain } = effect.team;
      // Two stores may have one name.
      const team = teams.size > 1 && domain && domain !== name ? `${name} (${domain})` : name;
      return { text: word(effect, team), changes: effect.before !== effect.after };
    });
  }
  return [
    worded(effects.organizations, organizationText),
    worded(effects.roles, roleText),
    worded(effects.invitations, invitationText),
    worded(effects.api_keys, ({ name, after }, team) => {
      return `The API key “${name}” of ${team} ${after ? "will still work" : "will stop working"}.`;
    }),
    worded(effects.partners, ({ name, after }, team) => {
      return `${name} ${after ? "will stay connected to" : "will be disconnected from"} ${team}.`;
    }),
  ];
}

function organizationText({ before }: Effect<"organizations">, team: string): string {
  return `${team} will leave ${before}, whose members lose the access that it gave them.`;
}

function roleText({ email, is_you, before, after, is_inherited }: Effect<"roles">, team: string): string {
  const who = is_you ? "You" : email;
  if (!after) return `${who} will ${before === "owner" ? "no longer own" : "lose access to"} ${team}.`;
  const role = `${ROLE_PHRASES[after]} of ${team}${is_inherited ? ", through its organization" : ""}`;
  if (before === after) return `${who} will still be ${role}.`;
  return `${who} will be ${role}${before ? `, and no longer ${ROLE_PHRASES[before]}` : ""}.`;
}

function invitationText({ email, before, after }: Effect<"invitations">, team: string): string {
  const invitation = `The invitation of ${email} to ${team}`;
  if (!after) return `${invitation} will stop working.`;
  return `${invitation} will ${before === after ? "still " : ""}let them join as ${ROLE_PHRASES[after]}.`;
}
