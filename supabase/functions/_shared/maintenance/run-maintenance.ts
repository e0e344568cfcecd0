import * as z from "zod";
import { nothing, rpc } from "../platform/database/rpc.ts";
import { settings } from "../platform/settings/settings.ts";
import { shareBudget } from "./share-budget.ts";
import { type Counts, deliveryTask, mailTask, resealTask, tokenTask } from "./tasks.ts";

/** Sized by `npm run bench -- --only cpu`. */
const UNITS_PER_RUN = 150;
/** Postgres does this work, so it is not in the budget. */
const PRUNE_LIMIT = 10_000;

const maintenanceRun = z.object({ id: z.int(), started_at: z.string() });
const pruneAnswer = z.object({ pruned: z.int(), remaining: z.int() });

/** One bounded run. What it leaves is found again from the data, so there is no cursor to lose. */
export async function runMaintenance(): Promise<Counts> {
  const migration = settings.migrateTokens ? "migrate" : "recover";
  const p_activity_days = settings.activityRetentionDays;
  const run = await rpc("begin_maintenance", { p_secret_id: settings.clientSecretId }, maintenanceRun);
  const counts: Counts = {
    renewed: 0,
    migrated: 0,
    checked: 0,
    needs_reconnect: 0,
    reencrypted: 0,
    delivered: 0,
    mailed: 0,
    requests_expired: await rpc("expire_partner_requests", { p_limit: PRUNE_LIMIT }, z.int()),
    failed: 0,
    ...(await rpc("prune_expired", { p_limit: PRUNE_LIMIT, p_activity_days }, pruneAnswer)),
  };
  const unfinished = await shareBudget(UNITS_PER_RUN, [
    ...(["renew", migration, "check"] as const).map((task) => tokenTask(task, run.started_at, counts)),
    resealTask(counts),
    deliveryTask(counts),
    mailTask(counts),
  ]);
  for (const task of unfinished) counts.remaining += await task.countRemaining();
  await rpc("finish_maintenance", { p_run_id: run.id, p_counts: counts }, nothing);
  return counts;
}
