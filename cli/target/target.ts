import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { findStack, runningStack, type StackInfo } from "../../local/data-directory/find-stack.ts";
import { dataDirFrom } from "../../local/settings/stack-options.ts";
import type { Environment } from "../../supabase/functions/_shared/platform/settings/reader.ts";
import { UsageError } from "../errors.ts";
import { readEnvFile } from "./env-file.ts";

const DEFAULT_FILE = ".env";

/** What a command works on. Its settings come from one source, and are never mixed with another's. */
export type Target = { env: Environment; source: string } & (
  | { kind: "local"; stack: StackInfo; dataDir: string }
  | { kind: "hosted" }
);

export interface TargetFlags {
  local?: boolean;
  hosted?: boolean;
  settings?: string;
}

export async function chooseTarget(flags: TargetFlags, env: Environment): Promise<Target> {
  if (flags.settings !== undefined) return fileTarget(flags.settings);
  if (flags.local) return localTarget(env);

  const dataDir = dataDirFrom(env);
  const stack = flags.hosted ? undefined : await runningStack(dataDir);
  const isLocalNamed = !flags.hosted && Boolean(env.KUSTOMIZER_DATA_DIR);
  const choices = [
    (stack || isLocalNamed) && { flag: "--local", open: () => localTarget(env) },
    env.SUPABASE_URL?.trim() &&
      env.SUPABASE_URL !== stack?.env.SUPABASE_URL && {
        flag: "--hosted",
        open: async (): Promise<Target> => ({ kind: "hosted", env: { ...env }, source: "the environment" }),
      },
    !isLocalNamed &&
      !(flags.hosted && env.SUPABASE_URL?.trim()) &&
      existsSync(DEFAULT_FILE) && { flag: `--settings ${DEFAULT_FILE}`, open: () => fileTarget(DEFAULT_FILE) },
  ].filter((choice) => typeof choice === "object");

  const [only, ...others] = choices;
  if (only && others.length === 0) return only.open();
  if (only) {
    throw new UsageError(`There is more than one target. Choose with ${choices.map(({ flag }) => flag).join(" or ")}.`);
  }
  const hosted = "For a hosted project, give its settings with --settings <file>, in .env, or in the environment.";
  throw new UsageError(flags.hosted ? hosted : `No local stack is running on ${dataDir}. Run \`npm start\`. ${hosted}`);
}

export function describeTarget(target: Target): string {
  if (target.kind === "local") return `the local stack at ${target.stack.url} (${target.dataDir})`;
  const url = URL.parse(target.env.SUPABASE_URL?.trim() ?? "");
  return `the hosted project${url?.host ? ` at ${url.origin}` : ""} (settings from ${target.source})`;
}

async function localTarget(env: Environment): Promise<Target> {
  const dataDir = dataDirFrom(env);
  const stack = await findStack(dataDir);
  return { kind: "local", env: stack.env, source: "the local stack", stack, dataDir };
}

async function fileTarget(path: string): Promise<Target> {
  return { kind: "hosted", env: await readEnvFile(path), source: resolve(path) };
}
