import { z } from "zod";
import { rpc } from "../database/rpc.ts";
import { inBackground } from "../runtime/background.ts";

const MAX_CONNECTIONS = 10_000;

export const connectionIds = z.array(z.string());

/** Those with a delivery that is due: of one store, or of all. */
export function dueConnections(p_store_domain?: string): Promise<string[]> {
  return rpc("list_due_partner_connections", { p_limit: MAX_CONNECTIONS, p_store_domain }, connectionIds);
}

/** Tries deliveries that were just queued, without holding up the answer. The promise, which never rejects, is their end. */
export function deliverSoon(ids: string[] | Promise<string[]>): Promise<unknown> {
  const task = Promise.resolve(ids).then(async (due) => {
    // Most stores have no partner, and their requests never load this.
    if (due.length > 0) await (await import("./deliver.ts")).deliver(due);
  });
  inBackground("partner_deliveries_failed", task);
  return task.catch(() => {});
}
