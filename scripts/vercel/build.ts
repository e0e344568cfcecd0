// `npm run build [-- --settings <file>]` writes .vercel/output. Only public settings go into it.
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { describeError } from "../../cli/errors.ts";
import { readEnvFile } from "../../cli/target/env-file.ts";
import { portalEnvironment } from "../../portal/hosting/public-settings.ts";
import type { Environment } from "../../supabase/functions/_shared/platform/settings/reader.ts";
import { Settings } from "../../supabase/functions/_shared/platform/settings/settings.ts";
import { writeVercelOutput } from "./output.ts";

const NO_PROJECT = { SUPABASE_URL: "https://unset.invalid", SUPABASE_ANON_KEY: "unset" };

async function buildSettings(): Promise<Environment> {
  const { values } = parseArgs({ options: { settings: { type: "string" } } });
  if (values.settings) return readEnvFile(values.settings);
  if (process.env.SUPABASE_URL || process.env.VERCEL) return process.env;
  if (existsSync(".env")) return readEnvFile(".env");
  console.error("SUPABASE_URL is not set, so this build's page reaches no project. It is good only for checking.");
  return NO_PROJECT;
}

try {
  const environment = portalEnvironment(new Settings(await buildSettings()));
  await writeVercelOutput(resolve(".vercel", "output"), environment);
  console.log(`Wrote .vercel/output, for ${environment.supabaseUrl}.`);
} catch (error) {
  console.error(describeError(error).message);
  process.exitCode = 1;
}
