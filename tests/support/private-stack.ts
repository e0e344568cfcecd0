import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { StackOptions } from "../../local/settings/stack-options.ts";
import { SimulatorControl } from "../../local/shopify/control-client.ts";
import { startStack } from "../../local/stack.ts";
import type { Environment } from "../../supabase/functions/_shared/platform/settings/reader.ts";
import { connect } from "./database.ts";

/**
 * A whole stack, for a test that needs the database to itself or stops Postgres. It takes seconds to start.
 * Point the rest of this folder at it: `call(name, body, { origin: own.info.url })`, `createUser({ on: own.info })`.
 */
export async function startPrivateStack(env: Environment = {}, options: Partial<StackOptions> = {}) {
  await using started = new AsyncDisposableStack();
  const dataDir = await mkdtemp(join(tmpdir(), "kustomizer-test-"));
  started.defer(() => rm(dataDir, { recursive: true, force: true }));
  const stack = await startStack({ dataDir, env, ...options });
  started.defer(stack.stop);
  const { sql, pool } = connect(stack.info.db_url);
  started.defer(() => pool.end());

  const running = started.move();
  const shopify = new SimulatorControl(stack.info.env.SHOPIFY_ORIGIN_OVERRIDE);
  return { ...stack, sql, pool, shopify, stop: () => running.disposeAsync() };
}

export type PrivateStack = Awaited<ReturnType<typeof startPrivateStack>>;
