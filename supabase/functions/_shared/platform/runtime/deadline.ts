/** Runs `work` with a signal that aborts after `ms`. Unlike `AbortSignal.timeout`, it leaves no timer behind. */
export async function withDeadline<T>(ms: number, work: (signal: AbortSignal) => PromiseLike<T>): Promise<T> {
  const controller = new AbortController();
  const timer = setTimeout(() => controller.abort(new DOMException("No answer in time", "TimeoutError")), ms);
  try {
    return await work(controller.signal);
  } finally {
    clearTimeout(timer);
  }
}

/** Up to a quarter longer than asked, so that callers who failed together do not return together. */
export function pause(ms: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, ms * (1 + Math.random() / 4)));
}
