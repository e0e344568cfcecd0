import { KustomizerError } from "../../../../client/index.ts";
import type { Definition } from "../../../../supabase/functions/_shared/api/content/entries.ts";

const MIN_WAIT_SECONDS = 1;

export interface Progress {
  /** How many entries have been read or written. */
  done: number;
  isWaiting: boolean;
}

/** A long run of calls about one type of one store. */
export interface Job {
  domain: string;
  definition: Definition;
  signal: AbortSignal;
  report(progress: Partial<Progress>): void;
}

/** Waits out our rate limit and Shopify's for as long as they last, where the client alone soon gives up. */
export async function patiently<Result>(job: Job, call: () => Promise<Result>): Promise<Result> {
  for (;;) {
    job.signal.throwIfAborted();
    try {
      return await call();
    } catch (error) {
      if (!(error instanceof KustomizerError && error.status === 429)) throw error;
      job.report({ isWaiting: true });
      await pause(Math.max(MIN_WAIT_SECONDS, error.retryAfterSeconds ?? 0) * 1000, job.signal);
      job.report({ isWaiting: false });
    }
  }
}

/** Ends early if the signal aborts. */
function pause(ms: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    if (signal.aborted) resolve();
    signal.addEventListener("abort", () => resolve(), { once: true });
    setTimeout(resolve, ms);
  });
}
