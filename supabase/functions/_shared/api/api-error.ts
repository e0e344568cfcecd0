import { REASONS, type Reason } from "./reasons.ts";

export interface ApiErrorOptions {
  /** In place of the reason's usual one. The caller reads it, so it holds no secret. */
  message?: string | undefined;
  details?: Record<string, unknown> | undefined;
  /** Fields for the top level of the answer. */
  fields?: Record<string, unknown>;
  retryAfterSeconds?: number | undefined;
  headers?: Record<string, string>;
  /** For the log alone. */
  cause?: unknown;
}

/** A failure that the caller is told about. Any other error becomes SERVICE_UNAVAILABLE. */
export class ApiError extends Error {
  readonly reason: Reason;
  readonly status: number;
  readonly options: ApiErrorOptions;

  constructor(reason: Reason, options: ApiErrorOptions = {}) {
    const [status, usualMessage] = REASONS[reason];
    super(options.message ?? usualMessage, { cause: options.cause });
    this.reason = reason;
    this.status = status;
    this.options = options;
  }
}

export function asApiError(error: unknown): ApiError {
  return error instanceof ApiError ? error : new ApiError("SERVICE_UNAVAILABLE", { cause: error });
}

export function hasReason(error: unknown, ...reasons: Reason[]): error is ApiError {
  return error instanceof ApiError && reasons.includes(error.reason);
}

export function invalidFields(fields: { field: string; message: string }[]): ApiError {
  const message = `${fields.map((each) => `${each.field} ${each.message}`).join("; ")}.`;
  return new ApiError("VALIDATION_ERROR", { message, details: { fields } });
}
