import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempDisposable, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Writable } from "node:stream";
import { NO_CALLS_HOME, SUPABASE_CLI } from "../../local/database/supabase-cli.ts";
import { writeBundles } from "../../local/functions/bundles.ts";
import { PROJECT_ROOT } from "../../local/project-paths.ts";
import type { Environment } from "../../supabase/functions/_shared/platform/settings/reader.ts";
import type { Finding } from "../doctor/finding.ts";
import { databaseUrl } from "../target/database-url.ts";
import { DOCUMENTED_SETTINGS } from "../target/documented-settings.ts";

export interface Step {
  name: string;
  /** What it does, for the operator. It holds no secret. */
  action: string;
  /** Resolves to any warnings. */
  run(): Promise<Finding[] | undefined>;
}

interface CliOptions {
  env?: Environment;
  stdout?: Writable | "ignore";
  workdir?: string;
}

/** Supabase gives the functions these itself, and refuses to store them; PUBLIC_ ones are the page's. */
const NOT_FOR_FUNCTIONS = /^(SUPABASE|PUBLIC)_/;

export function migrationsStep(env: Environment): Step {
  // The password goes by the environment, since anyone can read a command line.
  const url = databaseUrl(env);
  const PGPASSWORD = decodeURIComponent(url.password);
  url.password = "";
  const args = ["db", "push", `--remote=${url.href}`, "--include-all"];
  return {
    name: "migrations",
    action: `supabase ${args.join(" ")}`,
    run: () => supabase(args, { env: { PGPASSWORD } }),
  };
}

export function secretsStep(env: Environment, projectRef: string): Step {
  const names = [...DOCUMENTED_SETTINGS.keys()].filter((name) => !NOT_FOR_FUNCTIONS.test(name) && env[name]?.trim());
  const lines = names.map((name) => assignment(name, env[name]?.trim() ?? ""));
  const args = ["secrets", "set", `--remote=${projectRef}`, "--env-file"];
  return {
    name: "secrets",
    action: `supabase ${args.join(" ")} <a temporary file with ${names.join(", ")}>`,
    async run(): Promise<undefined> {
      await using folder = await mkdtempDisposable(join(tmpdir(), "kustomizer-secrets-"));
      const file = join(folder.path, "secrets.env");
      await writeFile(file, lines, { mode: 0o600 });
      await supabase([...args, file]);
    },
  };
}

export function functionsStep(projectRef: string): Step {
  const args = ["functions", "deploy", `--remote=${projectRef}`, "--use-api"];
  return {
    name: "functions",
    action: `bundle each into one file, and supabase ${args.join(" ")}`,
    async run(): Promise<undefined> {
      await using project = await mkdtempDisposable(join(tmpdir(), "kustomizer-bundles-"));
      await writeBundles(project.path);
      await supabase(args, { workdir: project.path });
    },
  };
}

/** Throws unless the Supabase CLI's own login opens the project. It changes nothing. */
export function checkCliLogin(projectRef: string): Promise<void> {
  return supabase(["functions", "list", `--remote=${projectRef}`], { stdout: "ignore" });
}

/** The Supabase CLI reads the file with dotenv, which has three kinds of quote and no way to escape one. */
function assignment(name: string, value: string): string {
  const quotes = /\\[nr]/.test(value) ? ["'", "`"] : ["'", "`", '"'];
  const quote = quotes.find((each) => !value.includes(each));
  if (!quote) throw new Error(`${name} mixes kinds of quote in a way that the Supabase CLI cannot read.`);
  return `${name}=${quote}${value}${quote}\n`;
}

async function supabase(
  args: string[],
  { env = {}, stdout = process.stderr, workdir = PROJECT_ROOT }: CliOptions = {},
): Promise<undefined> {
  const inherited = Object.entries(process.env).filter(([name]) => !DOCUMENTED_SETTINGS.has(name));
  // Without `--`, Node would take --env-file for itself.
  const child = spawn(process.execPath, ["--", SUPABASE_CLI, ...args, "--workdir", workdir, "--yes", "--agent", "no"], {
    env: { ...NO_CALLS_HOME, ...Object.fromEntries(inherited), ...env },
    stdio: ["ignore", stdout, process.stderr],
  });
  // Ctrl+C reaches the child too. Outliving it lets the file of secrets be removed.
  const stop = (): boolean => child.kill();
  process.on("SIGINT", stop).on("SIGTERM", stop);
  const [code] = await once(child, "exit").finally(() => process.off("SIGINT", stop).off("SIGTERM", stop));
  if (code !== 0) throw new Error(`\`supabase ${args.slice(0, 2).join(" ")}\` failed, as it says above.`);
}
