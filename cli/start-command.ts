import { once } from "node:events";
import type { Command } from "commander";
import { stackOptionsFrom } from "../local/settings/stack-options.ts";
import type { Stack } from "../local/stack.ts";
import { whenNpmExits } from "../scripts/npm-parent.js";
import { Progress } from "../scripts/progress.js";

export function registerStart(program: Command): void {
  program
    .command("start")
    .description("run the local stack: Postgres, Auth, the functions, the portal and a Shopify simulator")
    .action(start);
}

async function start(): Promise<void> {
  const options = stackOptionsFrom(process.env);
  const signal = stopSignal();
  const progress = new Progress();
  try {
    progress.step("Loading the local stack");
    // Loaded here so that the other commands do not pay for it.
    const { startStack } = await import("../local/stack.ts");
    const onStep = (name: string): void => progress.step(name, console.log);
    const stack = await startStack({ ...options, signal, onStep, report: console.log });
    await buildPortalAhead(progress, signal);
    progress.end();
    if (!signal.aborted) {
      console.log(directions(stack));
      await once(signal, "abort");
    }
    console.log("Stopping...");
    await stack.stop();
  } catch (error) {
    if (!signal.aborted) throw error;
  } finally {
    progress.end();
  }
}

/** The first page would otherwise hang for the build. The API works without one, and each page load tries again. */
async function buildPortalAhead(progress: Progress, signal: AbortSignal): Promise<void> {
  try {
    const { currentPortalBuild } = await import("../local/portal/portal-build.ts");
    await currentPortalBuild({ signal, onBuild: () => progress.step("Building the portal") });
  } catch (error) {
    if (!signal.aborted) console.error((error as Error).message);
  }
}

function stopSignal(): AbortSignal {
  const controller = new AbortController();
  // `on`, not `once`: Ctrl+C arrives both from the terminal and through npm.
  for (const name of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(name, () => controller.abort());
  whenNpmExits(() => controller.abort());
  return controller.signal;
}

function directions({ info, dataDir, demo }: Stack): string {
  const rows = [
    ["Portal", info.url],
    ["Shopify", info.env.SHOPIFY_ORIGIN_OVERRIDE],
    ["Mailbox", `${info.url}/mailbox`],
    ["Data and logs", dataDir],
    ...(demo ? [["Demo account", `${demo.email}  password ${demo.password}`]] : []),
  ];
  const table = rows.map(([label = "", value]) => `  ${label.padEnd(15)}${value}`).join("\n");
  return `\nKustomizer Portal is ready.\n\n${table}\n\nPress Ctrl+C to stop.`;
}
