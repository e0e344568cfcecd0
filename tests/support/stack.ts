import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { inject, onTestFinished } from "vitest";
import { startFunctionServer } from "../../local/functions/function-pool.ts";
import { SimulatorControl } from "../../local/shopify/control-client.ts";
import type { Environment } from "../../supabase/functions/_shared/platform/settings/reader.ts";
import { connect } from "./database.ts";

/** The shared stack's stack.json, and its `dataDir`. */
export const stack = inject("stack");

/** Connected as `postgres`, who bypasses RLS and may `set role` to any API role. */
export const { sql, pool } = connect(stack.db_url);

export const shopify = new SimulatorControl(stack.env.SHOPIFY_ORIGIN_OVERRIDE);

const logFile = join(stack.dataDir, "logs", "functions.log");

/** Everything that the functions have printed so far. */
export function functionLog() {
  return readFile(logFile, "utf8");
}

/** One more function process, with settings changed or (by undefined) unset. Pass its `origin` to `call`, and `close` it. */
export function startFunctions(overrides: Environment = {}) {
  return startFunctionServer({ env: { ...stack.env, ...overrides }, logFile });
}

/** The origin of such a process, which lasts until the test ends. */
export async function functionsWith(overrides: Environment) {
  const { origin, close } = await startFunctions(overrides);
  onTestFinished(close);
  return origin;
}
