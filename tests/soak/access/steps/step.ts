import { isStore, type Person, type Ruling, storesOf, type Team, teamsOf, userOf } from "../model/world.ts";
import type { Story } from "../story.ts";

export interface Outcome {
  refusal?: string;
  /** A token or a key that the answer holds. */
  secret?: string;
}

export interface Move {
  tell: string;
  /** A function where the mere asking changes the model, so that only a move that is played may ask. */
  ruling: Ruling | { whenPlayed(): Ruling };
  act(): Promise<Outcome | undefined>;
  /** What else to compare, once the move has had its effect on the model. */
  check?(): Promise<void>;
}

/** How often a kind of step comes, and how to make one up. That gives nothing if the story has no room for it. */
export type Steps = Record<string, [weight: number, plan: (story: Story) => Move | undefined | false]>;

type Answer = { status: number; body: Record<string, never> };

/** `secret` names a field of the answer, whose value is also given to `keep`. */
export function outcomeOf({ status, body }: Answer, secret?: string, keep?: (secret: string) => void): Outcome {
  if (status !== 200) return { refusal: body.reason ?? body.errorKey };
  if (body[secret]) keep?.(body[secret]);
  return { secret: body[secret] };
}

/** For what happens in Shopify, in Auth or in the database, where nobody can be refused. */
export function event(tell: string, act: () => Promise<unknown>, effect: () => void): Move {
  return { tell, ruling: effect, act: () => act().then(() => undefined) };
}

/** A call with any of the story's sessions, live or not. */
export function userCall(
  story: Story,
  name: string,
  body: object,
  rule: (user: Person | undefined) => Ruling,
  { session = story.dice.pick(story.sessions), read = outcomeOf as (answer: Answer) => Outcome } = {},
): Move | undefined {
  if (!session) return undefined;
  const shown = JSON.stringify(body, (key, value) => (/token$|^id$/.test(key) ? value.slice(-4) : value));
  return {
    tell: `${story.label(session)}: ${name} ${shown}`,
    ruling: rule(userOf(session)),
    act: async () => read(await story.product.callAs(session, name, body)),
  };
}

export const anyStore = ({ dice, world }: Story) => dice.pick(storesOf(world));
export const anyTeam = ({ dice, world }: Story) => dice.pick(teamsOf(world));
export const anyRole = ({ dice }: Story) => dice.pick(["admin", "reader"] as const);
export const naming = (team: Team) => (isStore(team) ? { domain: team.name } : { organization: team.name });
