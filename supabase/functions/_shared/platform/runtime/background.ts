import { logFailure } from "./log.ts";

/** Supabase's edge runtime defines this. Under Node, a pending task keeps the process alive by itself. */
const host = globalThis as { EdgeRuntime?: { waitUntil(task: Promise<unknown>): unknown } };

/** Lets a task go on after the answer is sent. It must be one that later requests or `maintenance` would redo. */
export function inBackground(event: string, task: Promise<unknown>, fields: Record<string, unknown> = {}): void {
  const logged = task.catch((error) => logFailure(event, error, fields));
  host.EdgeRuntime?.waitUntil(logged);
}
