import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { PROJECT_ROOT } from "../../local/project-paths.ts";
import type { Environment } from "../../supabase/functions/_shared/platform/settings/reader.ts";
import { stack } from "./stack.ts";

interface CliOptions {
  /** Another stack than the shared one. */
  on?: { dataDir: string };
  /** Added to an environment that holds only PATH, HOME and KUSTOMIZER_DATA_DIR. Undefined unsets. */
  env?: Environment;
  /** What the operator types. */
  input?: string;
  cwd?: string;
}

/** Runs `kustomizer`. With --json among the arguments, `json` is what it printed. */
export async function kustomizer(args: string[], { on = stack, env, input, cwd = on.dataDir }: CliOptions = {}) {
  const child = spawn(process.execPath, [join(PROJECT_ROOT, "cli/main.ts"), ...args], {
    cwd,
    env: { PATH: process.env.PATH, HOME: process.env.HOME, KUSTOMIZER_DATA_DIR: on.dataDir, ...env },
  });
  child.stdin.on("error", () => {}).end(input);
  const [stdout, stderr, [code]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "exit")]);
  return { code, stdout, stderr, json: args.includes("--json") && stdout ? JSON.parse(stdout) : undefined };
}

/** A file for --settings. Given a stack's own `env`, it makes a command treat that stack as a hosted project. */
export async function settingsFile(env: Environment) {
  const path = join(await mkdtemp(join(stack.dataDir, "settings-")), ".env");
  const lines = Object.entries(env).map(([name, value]) => (value === undefined ? "" : `${name}=${value}\n`));
  await writeFile(path, lines.join(""));
  return path;
}
