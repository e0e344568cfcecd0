import * as z from "zod";
import { asApiError, hasReason } from "../api/api-error.ts";
import type { Reason } from "../api/reasons.ts";
import { nothing, rpc } from "../platform/database/rpc.ts";
import { logFailure } from "../platform/runtime/log.ts";
import { settings } from "../platform/settings/settings.ts";
import { checkConnection } from "./check-connection.ts";
import { type Credentials, credentials } from "./credentials.ts";
import { renew } from "./renew.ts";
import { isUnreadable } from "./sealed-tokens.ts";

const BATCH_SIZE = 25;

/** `internal.upkeep_query` says which stores each is due on. */
const TASKS = {
  renew: refresh,
  rotate: refresh,
  recover: migrate,
  migrate,
  check: checkConnection,
} satisfies Record<string, (found: Credentials) => Promise<unknown>>;

export type UpkeepTask = keyof typeof TASKS;

export interface UpkeepResult {
  shopify_domain: string;
  /** `gone` means that the store was disconnected meanwhile. */
  outcome: "done" | "needs_reconnect" | "gone" | "failed";
  reason?: Reason;
  message?: string;
}

const batch = z.array(credentials);

/** Does a task on the stores that it is due on, a batch at a time, each once. The caller may stop after any batch. */
export async function* upkeep(task: UpkeepTask, runStartedAt: string): AsyncGenerator<UpkeepResult[]> {
  for (;;) {
    const results = await upkeepBatch(task, runStartedAt, BATCH_SIZE);
    if (results.length === 0) return;
    yield results;
  }
}

export async function upkeepBatch(task: UpkeepTask, runStartedAt: string, p_limit: number): Promise<UpkeepResult[]> {
  const args = { p_task: task, p_run_started_at: runStartedAt, p_limit, p_secret_id: settings.clientSecretId };
  const taken = await rpc("take_upkeep_batch", args, batch);
  if (taken.length === 0) return [];
  const results = await Promise.all(taken.map((found) => attempt(task, found)));
  const ids = (failed: boolean): string[] =>
    taken.filter((_, index) => (results[index]?.outcome === "failed") === failed).map((found) => found.store_id);
  await rpc("finish_upkeep_batch", { p_done: ids(false), p_failed: ids(true) }, nothing);
  return results;
}

async function attempt(task: UpkeepTask, found: Credentials): Promise<UpkeepResult> {
  const { shopify_domain } = found;
  try {
    await TASKS[task](found);
    return { shopify_domain, outcome: "done" };
  } catch (error) {
    const { reason, message } = asApiError(error);
    if (reason === "SHOPIFY_CREDENTIALS_NOT_FOUND") return { shopify_domain, outcome: "gone" };
    if (reason === "SHOPIFY_CREDENTIALS_RECONNECT_REQUIRED" && !isUnreadable(error)) {
      return { shopify_domain, outcome: "needs_reconnect" };
    }
    logFailure(`upkeep_${task}`, error, { shop: shopify_domain });
    return { shopify_domain, outcome: "failed", reason, message };
  }
}

function refresh(found: Credentials): Promise<Credentials> {
  return renew(found, "expiry");
}

async function migrate(found: Credentials): Promise<void> {
  try {
    await renew(found, "bulk_migration");
  } catch (error) {
    // Shopify refuses a dead token and another app's alike. Trying it tells them apart, and marks a dead one.
    if (hasReason(error, "INVALID_SHOPIFY_CREDENTIALS")) await checkConnection(found);
    throw error;
  }
}
