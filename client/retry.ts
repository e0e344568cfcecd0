import { KustomizerError } from "./error.ts";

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
  options: RetryOptions & { isSafeTwice: boolean; signal?: AbortSignal },
): Promise<Result> {
  const { maxRetries = DEFAULT_MAX_RETRIES, maxWaitMs = DEFAULT_MAX_WAIT_MS, isSafeTwice, signal } = options;
  for (let retries = 0; ; retries++) {
    try {
      return await attempt();
    } catch (error) {
      if (!(error instanceof KustomizerError && retries < maxRetries && mayRepeat(error, isSafeTwice))) throw error;
      const askedMs = (error.retryAfterSeconds ?? 0) * 1000;
      if (askedMs > maxWaitMs) throw error;
      const backoffMs = FIRST_WAIT_MS * 2 ** retries * (0.5 + Math.random() / 2);
      await wait(Math.min(askedMs + backoffMs, maxWaitMs), signal);
    }
  }
}

/** A 429 was refused before it had any effect. After any other failure, a change may have been made already. */
function mayRepeat({ reason, status }: KustomizerError, isSafeTwice: boolean): boolean {
  if (status === 429) return true;
  // A frozen or closed shop stays so for longer than any retry.
  return isSafeTwice && reason !== "SHOPIFY_SHOP_UNAVAILABLE" && (status === undefined || status >= 500);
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
