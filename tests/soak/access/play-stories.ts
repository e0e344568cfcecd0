import { isDeepStrictEqual } from "node:util";
import pMap from "p-map";
import { Dice } from "../dice.ts";
import { compare, type Verdicts } from "./compare.ts";
import { openProduct, type Stack } from "./product.ts";
import { ACCOUNT_STEPS } from "./steps/accounts.ts";
import { DOMAIN_STEPS } from "./steps/domains.ts";
import { INSTALL_STEPS } from "./steps/installs.ts";
import { INTEGRATION_STEPS } from "./steps/integrations.ts";
import { LEGACY_STEPS } from "./steps/legacy.ts";
import { OWNERSHIP_STEPS } from "./steps/ownership.ts";
import type { Move } from "./steps/step.ts";
import { TEAM_STEPS } from "./steps/teams.ts";
import { type Breach, Story } from "./story.ts";

const STEPS = {
  ...ACCOUNT_STEPS,
  ...TEAM_STEPS,
  ...INTEGRATION_STEPS,
  ...INSTALL_STEPS,
  ...OWNERSHIP_STEPS,
  ...LEGACY_STEPS,
  ...DOMAIN_STEPS,
};
const OPENING_SIGN_UPS = 3;
export const STEPS_PER_STORY = 80;
const LANES = 4;
/** A move made up at random is nearly always refused, so most steps look for one that is not. */
const SHARE_ALLOWED = 0.8;
/** How often a step is one of the kinds that the story has yet to see, so that the rare ones come too. */
const SHARE_UNSEEN = 0.25;
/** Of those, a story tries its featured kinds first. This many stories in a row feature every kind between them. */
const ROUND = 5;
const ATTEMPTS = 200;
const FAILURES_SHOWN = 6;

export interface StoryOptions {
  seed: number;
  steps: number;
  /** Every kind of step by default. */
  kinds?: string[];
  /** The number of the one story to play. */
  only?: number;
  onStep?: (done: number) => void;
}

/** Plays seeded stories against the model and the product. Stories share no names, so the seed repeats each exactly. */
export async function playStories(stack: Stack, options: StoryOptions) {
  const { seed, steps, kinds = Object.keys(STEPS), only, onStep } = options;
  await using product = await openProduct(stack);
  const tookEffect = Object.fromEntries(kinds.map((kind) => [kind, 0]));
  let done = 0;

  async function play(story: Story, length: number, featured: string[]) {
    // Each story leans to some kinds, which then meet each other more often than an even mix would let them.
    const deck = kinds.flatMap((kind) => Array(STEPS[kind][0] * story.dice.pick([1, 1, 4])).fill(kind));
    let verdicts: Verdicts = new Map();
    const unseen = new Set(kinds);
    await story.setUp();
    for (let step = 0; step < length && story.failures.length === 0; step++) {
      const { kind, move } = nextMove(story, step < OPENING_SIGN_UPS ? ["sign up"] : deck, unseen, featured);
      if (await playMove(story, move)) {
        tookEffect[kind]++;
        unseen.delete(kind);
      }
      // After a failure the model no longer describes the story.
      if (story.failures.length === 0) verdicts = await compare(story, verdicts);
      done++;
      onStep?.(done);
    }
  }

  const stories = await pMap(
    only === undefined ? Array(Math.ceil(steps / STEPS_PER_STORY)).keys() : [only],
    async (index) => {
      const story = new Story(product, new Dice(`${seed}/${index}`));
      const featured = kinds.filter((_, at) => at % ROUND === index % ROUND);
      await play(story, Math.min(STEPS_PER_STORY, steps - index * STEPS_PER_STORY), featured).catch((error) =>
        story.fail("unfinished", error.stack),
      );
      return { failures: story.failures, lines: [`Story ${index} of seed ${seed}:`, ...story.lines] };
    },
    { concurrency: LANES },
  );

  const count = (breach: Breach) =>
    stories.filter(({ failures }) => failures.some((each) => each.breach === breach)).length;
  const failed = stories.filter(({ failures }) => failures.length > 0);
  return {
    steps: done,
    tookEffect,
    failures: failed.flatMap(({ failures }) => failures),
    failedStories: failed.map(({ lines, failures }) => {
      const shown = failures.slice(0, FAILURES_SHOWN).map(({ breach, evidence }) => `=> ${breach}: ${evidence}`);
      return [...lines, ...shown].join("\n  ");
    }),
    /** The rules hold if all of these are 0. The first four count stories. */
    figures: {
      "Let in wrongly": count("let in"),
      "Locked out wrongly": count("locked out"),
      "Written to the wrong shop": count("wrong shop"),
      "Stories that could not be finished": count("unfinished"),
      "Kinds of step that never took effect":
        only === undefined ? kinds.filter((kind) => tookEffect[kind] === 0).length : 0,
    },
  };
}

function nextMove(story: Story, deck: string[], unseen: Set<string>, featured: string[]) {
  const mustBeAllowed = story.dice.chance(SHARE_ALLOWED);
  const wanted = story.dice.chance(SHARE_UNSEEN) ? deck.filter((kind) => unseen.has(kind)) : [];
  const order = [
    ...new Set([...featured.filter((kind) => wanted.includes(kind)), ...story.dice.sample(wanted, wanted.length)]),
  ];
  for (;;) {
    const kind = order.shift() ?? story.dice.pick(deck);
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      const move = STEPS[kind][1](story);
      if (move && (!mustBeAllowed || (move.ruling && typeof move.ruling !== "string"))) return { kind, move };
    }
  }
}

/** Compares the move's own outcome, and says whether it was allowed and changed anything. */
async function playMove(story: Story, move: Move) {
  const state = () => [story.world, story.sessions];
  const before = structuredClone(state());
  const ruling = typeof move.ruling === "object" ? move.ruling.whenPlayed() : move.ruling;
  const isAllowed = typeof ruling === "function";
  story.tell(isAllowed ? move.tell : `${move.tell} (to be refused)`);
  const { refusal, secret } = (await move.act()) ?? {};
  if (refusal) {
    if (isAllowed || (ruling && ruling !== refusal)) story.fail("locked out", `the step was refused: ${refusal}`);
    return false;
  }
  if (isAllowed) ruling(secret);
  else story.fail("let in", "the step was allowed");
  await move.check?.();
  return isAllowed && !isDeepStrictEqual(state(), before);
}
