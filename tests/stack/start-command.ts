import { execSync, spawn } from "node:child_process";
import { once } from "node:events";
import { expect, onTestFinished } from "vitest";
import { findStack } from "../../local/data-directory/find-stack.ts";
import { PROJECT_ROOT } from "../../local/project-paths.ts";

/** Runs `npm start`, or another command, as a person would. It is stopped when the test ends. */
export function runStart(env: Record<string, string>, { command = ["npm", "start"], cwd = PROJECT_ROOT } = {}) {
  const child = spawn(command[0], command.slice(1), {
    cwd,
    env: { PATH: process.env.PATH, HOME: process.env.HOME, PORT: "0", npm_config_update_notifier: "false", ...env },
  });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (output += chunk));
  let stdout = "";
  child.stdout.on("data", (chunk) => (stdout += chunk));
  const exited = once(child, "close").then(([code]) => code);
  onTestFinished(async () => {
    child.kill("SIGTERM");
    await exited;
  });
  return {
    child,
    exited,
    output: () => output,
    stdout: () => stdout,
    async ready(dataDir = env.KUSTOMIZER_DATA_DIR) {
      await expect.poll(() => output.includes("is ready") || child.exitCode !== null, { timeout: 100_000 }).toBe(true);
      expect(output).toContain("is ready");
      return findStack(dataDir);
    },
  };
}

/** Lines of "pid state parent". Slim Linux images have no `ps`, and macOS has no /proc. */
function processTable() {
  if (process.platform !== "linux") return execSync("ps -A -o pid=,stat=,ppid=", { encoding: "utf8" });
  return execSync("cat /proc/[0-9]*/stat 2>/dev/null; true", { encoding: "utf8" }).replace(/ \(.*\)/g, "");
}

function liveProcesses() {
  return processTable()
    .trim()
    .split("\n")
    .map((line) => line.trim().split(/\s+/))
    .filter(([, state]) => !state.startsWith("Z"))
    .map(([pid, , parent]) => ({ pid: Number(pid), parent: Number(parent) }));
}

export function descendantsOf(ancestor: number, all = liveProcesses()): number[] {
  return all.filter(({ parent }) => parent === ancestor).flatMap(({ pid }) => [pid, ...descendantsOf(pid, all)]);
}

export function stillAlive(pids: number[]) {
  return liveProcesses().filter(({ pid }) => pids.includes(pid));
}
