import { setTimeout as sleep } from "node:timers/promises";
import type { StackInfo } from "../data-directory/find-stack.ts";

/** Does locally what pg_cron does for a hosted project. Returns the function that stops it. */
export function scheduleMaintenance(stack: StackInfo, seconds: number, report: (line: string) => void): () => void {
  const controller = new AbortController();
  const { signal } = controller;

  /** Resolves to what went wrong, if anything. */
  async function runOnce(): Promise<string | undefined> {
    const headers = { "x-maintenance-secret": stack.env.MAINTENANCE_SECRET ?? "" };
    const response = await fetch(`${stack.url}/functions/v1/maintenance`, { method: "POST", headers, signal });
    await response.arrayBuffer();
    return response.ok ? undefined : `status ${response.status}`;
  }

  async function repeat(): Promise<void> {
    let lastProblem: string | undefined;
    while (!signal.aborted) {
      const problem = await runOnce().catch(() => "no answer");
      if (signal.aborted) return;
      if (problem && problem !== lastProblem) report(`Maintenance failed (${problem}). See logs/functions.log.`);
      lastProblem = problem;
      await sleep(seconds * 1000, undefined, { signal }).catch(() => {});
    }
  }

  void repeat();
  return () => controller.abort();
}
