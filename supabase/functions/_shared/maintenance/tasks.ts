import * as z from "zod";
import type { maintenance } from "../api/maintenance.ts";
import { resealAll } from "../credentials/reseal.ts";
import { upkeepBatch } from "../credentials/upkeep.ts";
import { sendOwnerMails } from "../installs/owner-mail/send-due.ts";
import { deliver } from "../partners/deliver.ts";
import { dueConnections } from "../partners/deliver-soon.ts";
import { rpc } from "../platform/database/rpc.ts";
import { settings } from "../platform/settings/settings.ts";
import type { Task } from "./share-budget.ts";

export type Counts = z.infer<typeof maintenance.answer>;

const MAX_COUNT = 10_000;

/** A renewal is a lease, a grant and a save. An idle store's token has expired, so its check is a renewal and two more. */
const TOKEN_TASKS = {
  renew: { cost: 3, count: "renewed" },
  recover: { cost: 3, count: "migrated" },
  migrate: { cost: 3, count: "migrated" },
  check: { cost: 5, count: "checked" },
} as const;
/** On top, for retries. It is known only afterwards, so batches are small. */
const FAILURE_COST = 5;
const TOKEN_BATCH_SIZE = 10;
/** Taking a batch, and finishing it. */
const BATCH_COST = 2;

const RESEAL_BATCH_SIZE = 100;
const RESEAL_BATCH_COST = 20;

export function tokenTask(task: keyof typeof TOKEN_TASKS, runStartedAt: string, counts: Counts): Task {
  const { cost, count } = TOKEN_TASKS[task];
  return {
    async work(budget): Promise<boolean> {
      while (budget.affords(cost) > 0) {
        const limit = Math.min(budget.affords(cost), TOKEN_BATCH_SIZE);
        const results = await upkeepBatch(task, runStartedAt, limit);
        if (results.length > 0) budget.spend(BATCH_COST);
        for (const { outcome } of results) {
          budget.spend(outcome === "done" ? cost : cost + FAILURE_COST);
          if (outcome !== "gone") counts[outcome === "done" ? count : outcome]++;
        }
        if (results.length < limit) return false;
      }
      return true;
    },
    countRemaining: () =>
      rpc("count_upkeep", { p_task: task, p_run_started_at: runStartedAt, p_limit: MAX_COUNT }, z.int()),
  };
}

export function resealTask(counts: Counts): Task {
  const batches = resealAll(RESEAL_BATCH_SIZE);
  return {
    async work(budget): Promise<boolean> {
      while (budget.affords(RESEAL_BATCH_COST) > 0) {
        const { done, value } = await batches.next();
        if (done) return false;
        budget.spend(Math.max(BATCH_COST, (RESEAL_BATCH_COST * value.tried) / RESEAL_BATCH_SIZE));
        counts.reencrypted += value.resealed;
        counts.failed += value.unreadable;
      }
      return true;
    },
    countRemaining: () =>
      rpc("count_sealed_values", { p_key_ids: settings.keyRing.legacyIds, p_limit: MAX_COUNT }, z.int()),
  };
}

export function deliveryTask(counts: Counts): Task {
  // Listed once, so that a partner that fails is not tried again in the same run.
  let waiting: string[] | undefined;
  return {
    async work(budget): Promise<boolean> {
      const { delivered, failed, unfinished } = await deliver(waiting ?? (await dueConnections()), budget);
      counts.delivered += delivered;
      counts.failed += failed;
      waiting = unfinished;
      return waiting.length > 0;
    },
    async countRemaining(): Promise<number> {
      const unfinished = new Set(waiting);
      return (await dueConnections()).filter((id) => unfinished.has(id)).length;
    },
  };
}

export function mailTask(counts: Counts): Task {
  return {
    async work(budget): Promise<boolean> {
      const { mailed, failed, mayHaveMore } = await sendOwnerMails(undefined, budget);
      counts.mailed += mailed;
      counts.failed += failed;
      return mayHaveMore;
    },
    countRemaining: () => rpc("count_owner_mails", { p_limit: MAX_COUNT }, z.int()),
  };
}
