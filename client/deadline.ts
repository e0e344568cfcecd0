/**
 * Gives up on `work` after `ms`, or when `outer` aborts, even if the work ignores its signal. It uses neither
 * `AbortSignal.any` nor `AbortSignal.timeout`, which older browsers lack.
 */
export function withDeadline<Result>(
  { ms, timedOut, outer }: { ms: number; timedOut(): Error; outer?: AbortSignal | null | undefined },
  work: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  return new Promise((resolve, reject) => {
    if (outer?.aborted) return reject(outer.reason);
    const controller = new AbortController();
    const timer = setTimeout(() => stop(timedOut()), ms);
    const onAbort = (): void => stop(outer?.reason);
    function cleanUp(): void {
      clearTimeout(timer);
      outer?.removeEventListener("abort", onAbort);
    }
    function stop(reason: unknown): void {
      cleanUp();
      reject(reason);
      controller.abort(reason);
    }
    outer?.addEventListener("abort", onAbort);
    work(controller.signal).finally(cleanUp).then(resolve, reject);
  });
}
