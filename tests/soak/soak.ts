// `npm run soak [-- --operations N --seed N]`: the model test at length, on a stack of its own, with crashes.
import { randomInt } from "node:crypto";
import { parseArgs } from "node:util";
import { table } from "../../cli/terminal.ts";
import { startPrivateStack } from "../support/private-stack.ts";
import { runModel } from "./run-model.ts";

const { values } = parseArgs({ options: { operations: { type: "string" }, seed: { type: "string" } } });
const operations = Number(values.operations ?? 10_000);
const seed = Number(values.seed ?? randomInt(2 ** 31));
if (!Number.isSafeInteger(operations) || operations < 20 || !Number.isSafeInteger(seed)) {
  console.error("--operations must be a whole number from 20, and --seed a whole number.");
  process.exit(2);
}

console.error(`Running ${operations} operations with --seed ${seed}.`);
const startedAt = Date.now();
const seconds = () => Math.round((Date.now() - startedAt) / 1000);
const stack = await startPrivateStack();
for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => stack.stop().finally(() => process.exit(1)));

const onceIn = (period: number) => Math.ceil(operations / period);
const report = await runModel(stack, {
  seed,
  operations,
  disturbances: {
    "rotate the key": onceIn(1000),
    "kill the functions": onceIn(1000),
    "restart Postgres": onceIn(2000),
  },
  onStep: (done) => done % 500 === 0 && console.error(`${done} operations, ${seconds()} s`),
}).finally(stack.stop);

for (const { breach, shop, evidence, story } of report.failures) {
  console.log(`${shop}: ${breach}: ${evidence}\n  ${story.join("\n  ")}\n`);
}
const { tokens, tables, logs } = report.searched;
console.log(`${table(Object.entries(report.performed).sort())}\n`);
console.log(`${report.operations} operations in ${seconds()} s, with --seed ${seed}.`);
console.log(`Searched ${tables} tables and ${logs} logs for ${tokens} tokens.\n`);
console.log(table(Object.entries(report.figures)));
process.exitCode = Object.values(report.figures).some((figure) => figure > 0) ? 1 : 0;
