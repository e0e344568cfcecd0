import { withDeadline } from "../../../client/deadline.ts";

/** How long a person is left to wait for anything but a function, which has the client's own limit. */
export const TIME_LIMIT_MS = 20_000;

/** Settles as the work does, or fails if that takes too long. Work that is a function gets a signal to stop by. */
export function withinTime<Result>(
  work: Promise<Result> | ((signal: AbortSignal) => Promise<Result>),
): Promise<Result> {
  const timedOut = (): Error => new Error("Kustomizer took too long to answer. Check your connection, and try again.");
  return withDeadline({ ms: TIME_LIMIT_MS, timedOut }, typeof work === "function" ? work : () => work);
}
