import { createRequire } from "node:module";
import { runProgram } from "../processes/run-program.ts";
import { PROJECT_ROOT } from "../project-paths.ts";

export const SUPABASE_CLI = createRequire(import.meta.url).resolve("supabase/dist/supabase.js");

/** Turns off its telemetry and its check for updates. */
export const NO_CALLS_HOME = { DO_NOT_TRACK: "1", SUPABASE_NO_UPDATE_NOTIFIER: "1" };

/** Runs a Supabase CLI command on a local database, and returns what it printed. */
export function runSupabaseCli(
  databaseUrl: string,
  args: readonly string[],
  projectRoot: string = PROJECT_ROOT,
): Promise<string> {
  // The password goes by the environment, since anyone can read a command line.
  const url = new URL(`${databaseUrl}?sslmode=disable`);
  const env = { PATH: process.env.PATH, HOME: process.env.HOME, ...NO_CALLS_HOME, PGPASSWORD: url.password };
  url.password = "";
  return runProgram(
    `\`supabase ${args.slice(0, 2).join(" ")}\``,
    [process.execPath, SUPABASE_CLI, ...args, `--remote=${url.href}`, "--workdir", projectRoot, "--agent", "no"],
    { env },
  );
}

export async function pushMigrations(databaseUrl: string, projectRoot?: string): Promise<void> {
  await runSupabaseCli(databaseUrl, ["db", "push", "--include-all", "--yes"], projectRoot);
}
