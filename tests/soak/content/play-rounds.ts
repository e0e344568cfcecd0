import pMap from "p-map";
import type { PrivateStack } from "../../support/private-stack.ts";
import { Dice } from "../dice.ts";
import { Fleet } from "../fleet.ts";
import { type Breach, BrokenPromise, Page } from "./page.ts";
import { killDuringWrite, ROUNDS } from "./rounds.ts";

const KILL = "kill the functions";
/** Many, since most wait on a lease at any moment. */
const LANES = 16;

interface RoundOptions {
  seed: number;
  rounds: number;
  roundsPerStory: number;
  /** The middle round of one story in so many kills the functions. */
  killOneIn?: number;
  /** All of them, unless given. */
  kinds?: string[];
  onStep?: (done: number) => void;
}

/** Plays seeded stories of one page each against two function processes, and checks the page after every round. */
export async function playRounds(stack: PrivateStack, options: RoundOptions) {
  const { seed, rounds, roundsPerStory, killOneIn, kinds = Object.keys(ROUNDS), onStep } = options;
  const deck = kinds.flatMap((kind) => Array(ROUNDS[kind][0]).fill(kind));
  const played: Record<string, number> = {};
  const failures: { breach: Breach; story: string }[] = [];
  let done = 0;

  async function play(index: number) {
    // Apart from the page's own, whose rolls depend on how requests interleave.
    const dice = new Dice(`${seed}/${index}`);
    const page = new Page(stack, fleet, new Dice(`${seed}/${index}/page`));
    const lines = [`Story ${index} of seed ${seed}:`];
    try {
      await page.open();
      for (let round = 0; round < Math.min(roundsPerStory, rounds - index * roundsPerStory); round++) {
        const kind = index % killOneIn === 0 && round === Math.floor(roundsPerStory / 2) ? KILL : dice.pick(deck);
        lines.push(kind);
        await (kind === KILL ? killDuringWrite : ROUNDS[kind][1])(page);
        await page.check();
        played[kind] = (played[kind] ?? 0) + 1;
        done++;
        onStep?.(done);
      }
    } catch (error) {
      const breach = error instanceof BrokenPromise ? error.breach : "unfinished";
      failures.push({ breach, story: [...lines, `=> ${error.message} ${error.cause ?? ""}`].join("\n  ") });
    }
  }

  const fleet = new Fleet(stack);
  await fleet.start();
  await pMap(Array(Math.ceil(rounds / roundsPerStory)).keys(), play, { concurrency: LANES }).finally(() =>
    fleet.stop(),
  );

  const count = (breach: Breach) => failures.filter((failure) => failure.breach === breach).length;
  return {
    rounds: done,
    played,
    failedStories: failures.map(({ story }) => story),
    /** The promise holds if all of these are 0. They count stories. */
    figures: {
      "An acknowledged change or an outside edit was lost": count("lost"),
      "Not exactly one change won from a revision": count("winners"),
      "A repeat conflicted, or got another answer": count("repeat"),
      "An answer said what had not happened": count("untrue"),
      "Stories that could not be finished": count("unfinished"),
    },
  };
}
