// `npm run soak [-- --only tokens|access|content --operations N --seed N --story N]`: the models at length, each on a stack of its own.
import { randomInt } from "node:crypto";
import { parseArgs } from "node:util";
import { table } from "../../cli/terminal.ts";
import { type PrivateStack, startPrivateStack } from "../support/private-stack.ts";
import { playStories, STEPS_PER_STORY } from "./access/play-stories.ts";
import { STACK_SETTINGS } from "./access/product.ts";
import { playRounds } from "./content/play-rounds.ts";
import { runModel } from "./tokens/run-model.ts";

const SOAKS = {
  tokens: { run: soakTokens, settings: {} },
  access: { run: soakAccess, settings: STACK_SETTINGS },
  content: { run: soakContent, settings: {} },
};

const text = { type: "string" } as const;
const { values } = parseArgs({ options: { operations: text, seed: text, only: text, story: text } });
const operations = Number(values.operations ?? 10_000);
const seed = Number(values.seed ?? randomInt(2 ** 31));
const story = values.story === undefined ? undefined : Number(values.story);
const chosen = Object.entries(SOAKS).filter(([name]) => name === (values.only ?? name));
if (!Number.isSafeInteger(operations) || operations < 20 || !Number.isSafeInteger(seed) || chosen.length === 0) {
  console.error(
    "--operations must be a whole number from 20, --seed a whole number, and --only tokens, access or content.",
  );
  process.exit(2);
}
if (
  story !== undefined &&
  !(values.only === "access" && /^\d+$/.test(values.story) && story * STEPS_PER_STORY < operations)
) {
  console.error("--story needs --only access, and the number of one of that run's stories.");
  process.exit(2);
}

async function soakTokens(stack: PrivateStack, onStep: (done: number) => void) {
  const onceIn = (period: number) => Math.ceil(operations / period);
  const disturbances = {
    "rotate the key": onceIn(1000),
    "kill the functions": onceIn(1000),
    "restart Postgres": onceIn(2000),
  };
  const report = await runModel(stack, { seed, operations, disturbances, onStep });
  for (const { breach, shop, evidence, story } of report.failures) {
    console.log(`${shop}: ${breach}: ${evidence}\n  ${story.join("\n  ")}\n`);
  }
  const { tokens, tables, logs } = report.searched;
  console.log(`Searched ${tables} tables and ${logs} logs for ${tokens} tokens.\n`);
  return { done: report.operations, counts: report.performed, figures: report.figures };
}

async function soakAccess(stack: PrivateStack, onStep: (done: number) => void) {
  const report = await playStories(stack, { seed, steps: operations, only: story, onStep });
  for (const failed of report.failedStories) console.log(`${failed}\n`);
  return { done: report.steps, counts: report.tookEffect, figures: report.figures };
}

async function soakContent(stack: PrivateStack, onStep: (done: number) => void) {
  // A story is long enough to fill its page's history.
  const report = await playRounds(stack, { seed, rounds: operations, roundsPerStory: 100, killOneIn: 10, onStep });
  for (const story of report.failedStories) console.log(`${story}\n`);
  return { done: report.rounds, counts: report.played, figures: report.figures };
}

let stack: PrivateStack | undefined;
for (const signal of ["SIGINT", "SIGTERM"]) {
  process.once(signal, () => Promise.resolve(stack?.stop()).finally(() => process.exit(1)));
}

for (const [name, { run, settings }] of chosen) {
  console.error(`Running ${operations} operations on ${name}, with --seed ${seed}.`);
  const startedAt = Date.now();
  const seconds = () => Math.round((Date.now() - startedAt) / 1000);
  stack = await startPrivateStack(settings);
  const onStep = (done: number) => done % 500 === 0 && console.error(`${done} operations, ${seconds()} s`);
  const { done, counts, figures } = await run(stack, onStep).finally(stack.stop);

  console.log(`${table(Object.entries(counts).sort())}\n`);
  console.log(`${done} operations on ${name} in ${seconds()} s, with --seed ${seed}.\n`);
  console.log(`${table(Object.entries(figures))}\n`);
  if (Object.values(figures).some((figure) => figure > 0)) process.exitCode = 1;
}
