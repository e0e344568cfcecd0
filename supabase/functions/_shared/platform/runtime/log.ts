import { asApiError } from "../../api/api-error.ts";

const MAX_CAUSE_LENGTH = 500;

export function logLine(fields: Record<string, unknown>): void {
  console.log(JSON.stringify({ time: new Date().toISOString(), ...fields }));
}

/** For a failure that no answer reports. On stderr, which leaves an operator command's own output clean. */
export function logFailure(event: string, error: unknown, fields: Record<string, unknown> = {}): void {
  console.error(JSON.stringify({ time: new Date().toISOString(), event, ...fields, ...describeFailure(error) }));
}

export function describeFailure(error: unknown): { reason: string; cause?: string } {
  const { reason, status, message, cause } = asApiError(error);
  if (cause === undefined && status < 500) return { reason };
  return { reason, cause: String(cause ?? message).slice(0, MAX_CAUSE_LENGTH) };
}
