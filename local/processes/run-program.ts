import { type SpawnOptions, spawn } from "node:child_process";
import { once } from "node:events";
import { text } from "node:stream/consumers";

/** Runs a program to its end and returns what it printed. A failure is named by `task` and quotes its output. */
export async function runProgram(
  task: string,
  [command, ...args]: readonly [string, ...string[]],
  { input, ...options }: SpawnOptions & { input?: string } = {},
): Promise<string> {
  const child = spawn(command, args, { ...options, stdio: "pipe" });
  // A program that exits without reading its input is reported by its exit code.
  child.stdin.on("error", () => {}).end(input);
  const [stdout, stderr, [code]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "exit")]);
  if (code !== 0) throw new Error(`${task} failed:\n${`${stderr}${stdout}`.trim()}`);
  return stdout;
}
