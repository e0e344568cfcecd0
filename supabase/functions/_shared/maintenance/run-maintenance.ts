import { z } from "zod";
import type { maintenance } from "../api/maintenance.ts";
import { resealAll } from "../credentials/reseal.ts";
import { countDue, type UpkeepTask, upkeep } from "../credentials/upkeep.ts";
import { sendOwnerMails } from "../installs/owner-mail/send-due.ts";
import { deliver } from "../partners/deliver.ts";
import { dueConnections } from "../partners/deliver-soon.ts";
import { nothing, rpc } from "../platform/database/rpc.ts";
import { settings } from "../platform/settings/settings.ts";

type Counts = z.infer<typeof maintenance.answer>;

// A hosted function gets 2 seconds of CPU and 150 of wall time. Each task has its own share, so none starves another.
const TIME_PER_TASK_MS = 10_000;
const BATCHES_PER_TOKEN_TASK = 4;
const RESEAL_BATCHES = 2;
const PRUNE_LIMIT = 10_000;
const MAX_COUNT = 10_000;

const DONE_COUNTS = { renew: "renewed", recover: "migrated", migrate: "migrated", check: "checked" } as const;

const maintenanceRun = z.object({ id: z.int(), started_at: z.string() });
const pruneAnswer = z.object({ pruned: z.int(), remaining: z.int() });

/** One bounded run. What it leaves is found again from the data, so there is no cursor to lose. */
export async function runMaintenance(): Promise<Counts> {
  const tasks: UpkeepTask[] = ["renew", settings.migrateTokens ? "migrate" : "recover", "check"];
  const run = await rpc("begin_maintenance", {}, maintenanceRun);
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
    ...(await rpc("prune_expired", { p_limit: PRUNE_LIMIT }, pruneAnswer)),
  };
  for (const task of tasks) await tendTokens(task, run.started_at, counts);
  await reencrypt(counts);
  await retryDeliveries(counts);
  await tellOwners(counts);
  await rpc("finish_maintenance", { p_run_id: run.id, p_counts: counts }, nothing);
  return counts;
}

async function tendTokens(task: UpkeepTask, runStartedAt: string, counts: Counts): Promise<void> {
  const stopAt = Date.now() + TIME_PER_TASK_MS;
  let batches = 0;
  for await (const results of upkeep(task, runStartedAt)) {
    for (const { outcome } of results) {
      if (outcome !== "gone") counts[outcome === "done" ? DONE_COUNTS[task] : outcome]++;
    }
    if (++batches === BATCHES_PER_TOKEN_TASK || Date.now() > stopAt) {
      counts.remaining += await countDue(task, runStartedAt);
      return;
    }
  }
}

async function reencrypt(counts: Counts): Promise<void> {
  const stopAt = Date.now() + TIME_PER_TASK_MS;
  let batches = 0;
  for await (const { resealed, unreadable } of resealAll()) {
    counts.reencrypted += resealed;
    counts.failed += unreadable;
    // A batch of damaged rows does not count, or those behind it would never be reached.
    if ((resealed > 0 && ++batches === RESEAL_BATCHES) || Date.now() > stopAt) {
      const args = { p_key_ids: settings.keyRing.legacyIds, p_limit: MAX_COUNT };
      counts.remaining += await rpc("count_sealed_values", args, z.int());
      return;
    }
  }
}

async function retryDeliveries(counts: Counts): Promise<void> {
  const { delivered, failed, remaining } = await deliver(await dueConnections(), TIME_PER_TASK_MS);
  counts.delivered += delivered;
  counts.failed += failed;
  counts.remaining += remaining;
}

async function tellOwners(counts: Counts): Promise<void> {
  const { mailed, failed } = await sendOwnerMails();
  counts.mailed += mailed;
  counts.failed += failed;
}
