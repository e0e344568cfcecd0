import { availableParallelism, cpus, loadavg, totalmem } from "node:os";
import { Command, Option } from "commander";
import { progress, table } from "../cli/terminal.ts";
import { type Figure, isMet } from "./figures.ts";
import { measureCalls } from "./measures/calls.ts";
import { measureCold } from "./measures/cold.ts";
import { measureCpu } from "./measures/cpu.ts";
import { measureLargeBody } from "./measures/large-body.ts";
import { measureReencryption } from "./measures/reencryption.ts";
import { measureSave } from "./measures/save.ts";
import { measureHistory, measureScale } from "./measures/scale.ts";
import { measureSync } from "./measures/sync.ts";
import { measureWarm } from "./measures/warm.ts";
import { type Rig, startRig } from "./rig.ts";
import { FULL, QUICK, type Sizes } from "./sizes.ts";

/** Those that fill the database come last. */
const MEASURES: Record<string, (rig: Rig, sizes: Sizes) => Promise<Figure[]>> = {
  calls: measureCalls,
  warm: measureWarm,
  save: measureSave,
  cold: measureCold,
  sync: measureSync,
  body: measureLargeBody,
  cpu: measureCpu,
  reencryption: measureReencryption,
  history: measureHistory,
  scale: measureScale,
};

const { quick, json, only } = new Command("npm run bench --")
  .description("Measure the functions against their baselines. docs/performance.md gives the method.")
  .option("--quick", "small samples and small tables")
  .option("--json", "print the figures as JSON")
  .addOption(new Option("--only <measures...>", "run only these").choices(Object.keys(MEASURES)))
  .parse()
  .opts<{ quick?: boolean; json?: boolean; only?: string[] }>();

const machine = {
  cpu: cpus()[0]?.model,
  cores: availableParallelism(),
  memory_gb: Math.round(totalmem() / 2 ** 30),
  platform: `${process.platform} ${process.arch}`,
  load_before: loadavg()[0],
};
const figures = await measure(quick ? QUICK : FULL);

if (json) {
  const judged = figures.map((figure) => ({ ...figure, met: isMet(figure) }));
  console.log(JSON.stringify({ quick: Boolean(quick), machine, figures: judged }, (_key, value) => rounded(value), 2));
} else {
  console.log(`${machine.cores} cores of ${machine.cpu}, ${machine.memory_gb} GB, ${machine.platform}`);
  console.log(table(figures.map(row)));
}

async function measure(sizes: Sizes): Promise<Figure[]> {
  progress("Starting a stack...");
  await using rig = await startRig(sizes.stores);
  const all: Figure[] = [];
  for (const [name, run] of Object.entries(MEASURES)) {
    if (only && !only.includes(name)) continue;
    progress(`Measuring: ${name}...`);
    all.push(...(await run(rig, sizes)));
  }
  return all;
}

function row(figure: Figure): string[] {
  const { measure, value, unit, target, from = {} } = figure;
  return [
    target ? (isMet(figure) ? "met" : "MISSED") : "",
    measure,
    `${rounded(value)} ${unit}`,
    target ? ("atMost" in target ? `<= ${target.atMost}` : `>= ${target.atLeast}`) : "",
    Object.entries(from)
      .map(([name, reading]) => `${name}=${rounded(reading)}`)
      .join(" "),
  ];
}

function rounded(value: unknown): unknown {
  return typeof value === "number" ? Number(value.toFixed(Math.abs(value) < 100 ? 2 : 0)) : value;
}
