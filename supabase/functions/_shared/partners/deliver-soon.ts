import * as z from "zod";
import { rpc } from "../platform/database/rpc.ts";
import { inBackground } from "../platform/runtime/background.ts";
import type { Budget } from "../platform/runtime/budget.ts";
import { withDeadline } from "../platform/runtime/deadline.ts";

const MAX_CONNECTIONS = 10_000;
const WAIT_FOR_DELIVERY_MS = 2000;

export const connectionIds = z.array(z.string());

/** Those with a delivery that is due: of one store, or of all. */
export function dueConnections(p_store_domain?: string): Promise<string[]> {
  return rpc("list_due_partner_connections", { p_limit: MAX_CONNECTIONS, p_store_domain }, connectionIds);
}

/** Tries deliveries that were just queued, without holding up the answer. The promise, which never rejects, is their end. */
export function deliverSoon(ids: string[] | Promise<string[]>, budget?: Budget): Promise<unknown> {
  const task = Promise.resolve(ids).then(async (due) => {
    // Most stores have no partner, and their requests never load this.
    if (due.length > 0) await (await import("./deliver.ts")).deliver(due, budget);
  });
  inBackground("partner_deliveries_failed", task);
  return task.catch(() => {});
}

/** A healthy partner has heard before the caller takes their next step. A slow one does not keep them waiting. */
export async function deliverBeforeAnswering(connectionId: string): Promise<void> {
  await withDeadline(WAIT_FOR_DELIVERY_MS, (signal) =>
    Promise.race([deliverSoon([connectionId]), new Promise((resolve) => signal.addEventListener("abort", resolve))]),
  );
}
