import fc from "fast-check";
import pMap from "p-map";
import { createAccount } from "../../../local/seed/accounts.ts";
import type { PrivateStack } from "../../support/private-stack.ts";
import { uniqueEmail, uniqueName } from "../../support/unique.ts";
import { Fleet } from "../fleet.ts";
import { countLeaks } from "./leaks.ts";
import { BrokenPromise, Merchant } from "./merchant.ts";
import { DISTURBANCES, OPERATIONS } from "./operations.ts";

const LANES = 8;
const STEPS_PER_SHOP = 20;

export interface ModelOptions {
  seed: number;
  operations: number;
  /** How many of the operations are each of these. */
  disturbances?: Partial<Record<keyof typeof DISTURBANCES, number>>;
  onStep?: (done: number) => void;
}

/** The seed fixes each shop's story. Stories run side by side, and how they interleave is left to the machine. */
function planStories({ seed, operations, disturbances = {} }: ModelOptions) {
  const names = Object.entries(OPERATIONS).map(([name, [weight]]) => ({ weight, arbitrary: fc.constant(name) }));
  const step = fc.record({ name: fc.oneof(...names), roll: fc.nat() });
  const steps = fc.sample(fc.noBias(step), { seed, numRuns: operations });
  for (const [offset, [name, count]] of Object.entries(disturbances).entries()) {
    for (let nth = 0; nth < count; nth++) {
      let at = Math.floor(((nth + (offset + 1) / 4) * operations) / count);
      while (steps[at].name in DISTURBANCES) at--;
      steps[at].name = name;
    }
  }
  return Array.from({ length: Math.ceil(operations / STEPS_PER_SHOP) }, (_, index) =>
    steps.slice(index * STEPS_PER_SHOP, (index + 1) * STEPS_PER_SHOP),
  );
}

/** Plays seeded stories against two function processes, and checks the promise after each step. */
export async function runModel(stack: PrivateStack, options: ModelOptions) {
  const failures: { breach: string; shop: string; evidence: string; story: string[] }[] = [];
  const performed: Record<string, number> = {};
  const survivors: { merchant: Merchant; story: string[] }[] = [];
  let done = 0;

  /** A shop's story ends at its first failure, after which the model no longer describes it. */
  async function recording(merchant: Merchant, story: string[], work: () => Promise<void>) {
    await work().catch((error) => {
      const breach = error instanceof BrokenPromise ? error.breach : "unfinished";
      failures.push({ breach, shop: merchant.shop, evidence: `${error.message} ${error.cause ?? ""}`.trim(), story });
    });
  }

  const fleet = new Fleet(stack);
  const owners = await pMap(Array(LANES).fill(0), () => createAccount(stack.info, uniqueEmail(), uniqueName("pass")));
  await fleet.start();
  try {
    const stories = planStories(options).entries();
    await pMap(owners, async (owner) => {
      for (const [index, steps] of stories) {
        const merchant = new Merchant(stack, fleet, owner);
        const story: string[] = [];
        await recording(merchant, story, async () => {
          await merchant.open(index % 2 === 0, index % 4 < 2 ? "same-pair" : "new-pair");
          if (index % 3 !== 0) await merchant.sync();
          for (const { name, roll } of steps) {
            story.push(`${name} (${merchant.state})`);
            await (DISTURBANCES[name] ?? OPERATIONS[name][1])(merchant, roll, fleet);
            await merchant.check();
            performed[name] = (performed[name] ?? 0) + 1;
            done++;
            options.onStep?.(done);
          }
          survivors.push({ merchant, story });
        });
      }
    });

    // A row can look well and hold a dead refresh token, or a retired key's ciphertext. Only a refresh shows it.
    const proveAlive = ({ merchant, story }) =>
      recording(merchant, story, async () => {
        await merchant.check();
        await merchant.expire();
        await merchant.use();
      });
    await pMap(survivors, proveAlive, { concurrency: LANES });
  } finally {
    await fleet.stop();
  }

  const count = (breach: string) => failures.filter((failure) => failure.breach === breach).length;
  const { searched, leaks } = await countLeaks(stack, fleet.answers);
  return {
    operations: done,
    performed,
    searched,
    failures,
    /** The promise holds if all of these are 0. */
    figures: {
      "Stores wrongly disconnected": count("wrongly disconnected"),
      "Credentials revived": count("revived"),
      "Stories that could not be finished": count("unfinished"),
      "Tokens in logs": leaks.logs,
      "Tokens in the database": leaks.database,
      "Tokens in answers": leaks.answers,
    },
  };
}
