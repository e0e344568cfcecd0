import { KustomizerError, mayHaveHappened } from "./error.ts";

const DEFAULT_MAX_RETRIES = 2;
const DEFAULT_MAX_WAIT_MS = 10_000;
const FIRST_WAIT_MS = 250;

export interface RetryOptions {
  /** Attempts after the first. The default is 2. */
  maxRetries?: number;
  /** If Retry-After asks for longer than this, the error is thrown at once. The default is 10 seconds. */
  maxWaitMs?: number;
}

export async function withRetries<Result>(
  attempt: () => Promise<Result>,
  options: RetryOptions & { onlyReads: boolean; hasKey: boolean; signal?: AbortSignal },
): Promise<Result> {
  const { maxRetries = DEFAULT_MAX_RETRIES, maxWaitMs = DEFAULT_MAX_WAIT_MS, onlyReads, hasKey, signal } = options;
  let inDoubt: unknown;
  for (let retries = 0; ; retries++) {
    try {
      return await attempt();
    } catch (error) {
      if (hasKey && mayHaveHappened(error)) inDoubt = error;
      // Such a failure would hide that an earlier attempt may have made the change.
      const failure = inDoubt && isTurnedAway(error) && !signal?.aborted ? inDoubt : error;
      if (!(error instanceof KustomizerError && retries < maxRetries && mayRepeat(error, onlyReads || hasKey)))
        throw failure;
      const askedMs = (error.retryAfterSeconds ?? 0) * 1000;
      if (askedMs > maxWaitMs) throw failure;
      const backoffMs = FIRST_WAIT_MS * 2 ** retries * (0.5 + Math.random() / 2);
      await wait(Math.min(askedMs + backoffMs, maxWaitMs), signal);
    }
  }
}

/** A 429 was refused before it had any effect. After any other failure, a change may have been made already. */
function mayRepeat(error: KustomizerError, isSafeTwice: boolean): boolean {
  if (error.status === 429) return true;
  // A frozen or closed shop stays so for longer than any retry.
  return isSafeTwice && error.reason !== "SHOPIFY_SHOP_UNAVAILABLE" && mayHaveHappened(error);
}

/** Whether an attempt failed before the server looked at its idempotency key. */
function isTurnedAway(error: unknown): boolean {
  return !(error instanceof KustomizerError) || [401, 403, 429].includes(error.status ?? 0);
}

function wait(ms: number, signal: AbortSignal | undefined): Promise<void> {
  return new Promise((resolve, reject) => {
    if (signal?.aborted) return reject(signal.reason);
    const timer = setTimeout(() => {
      signal?.removeEventListener("abort", abort);
      resolve();
    }, ms);
    function abort(): void {
      clearTimeout(timer);
      reject(signal?.reason);
    }
    signal?.addEventListener("abort", abort, { once: true });
  });
}
