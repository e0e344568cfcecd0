import { ApiError } from "../supabase/functions/_shared/api/api-error.ts";

export const EXIT_FAILED = 1;
export const EXIT_USAGE = 2;

/** The command was asked for wrongly, and did nothing. */
export class UsageError extends Error {}

export interface Failure {
  reason: string;
  message: string;
  exitCode: number;
}

export function describeError(error: unknown): Failure {
  if (error instanceof UsageError) return { reason: "USAGE", message: error.message, exitCode: EXIT_USAGE };
  if (!(error instanceof ApiError)) return { reason: "FAILED", message: messageOf(error), exitCode: EXIT_FAILED };
  // An API caller is spared the cause. An operator needs it.
  const cause = error.cause === undefined ? "" : ` (${messageOf(error.cause)})`;
  return { reason: error.reason, message: error.message + cause, exitCode: EXIT_FAILED };
}

export function messageOf(error: unknown): string {
  if (error instanceof AggregateError && !error.message) return messageOf(error.errors[0]);
  if (error instanceof TypeError && error.cause) return `${error.message}: ${messageOf(error.cause)}`;
  return error instanceof Error ? error.message : String(error);
}
