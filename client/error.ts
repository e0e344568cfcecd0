import type { Metaobject, Reason, UserError } from "./api.ts";

/** The API's own reasons, and three for when it gave none. */
export type ErrorReason = Reason | "NETWORK_ERROR" | "TIMEOUT" | "UNEXPECTED_RESPONSE";

export interface FieldProblem {
  /** A path into the body, such as `handle.type`. */
  field: string;
  message: string;
}

export interface Failure {
  reason: ErrorReason;
  message: string;
  status?: number;
  details?: {
    fields?: FieldProblem[];
    metaobject?: Metaobject | null;
    may_have_written?: true;
    [name: string]: unknown;
  };
  userErrors?: UserError[];
  requestId?: string;
  retryAfterSeconds?: number;
}

export class KustomizerError extends Error {
  override readonly name = "KustomizerError";
  readonly reason: ErrorReason;
  /** Undefined if no answer arrived. */
  readonly status: number | undefined;
  /** `fields` is filled for `VALIDATION_ERROR`, and `metaobject` and perhaps `may_have_written` for `CONTENT_CONFLICT`. */
  readonly details: NonNullable<Failure["details"]>;
  /** Filled for `SHOPIFY_USER_ERRORS`. */
  readonly userErrors: UserError[];
  readonly requestId: string | undefined;
  readonly retryAfterSeconds: number | undefined;

  constructor(failure: Failure, options?: { cause?: unknown }) {
    super(failure.message, options);
    this.reason = failure.reason;
    this.status = failure.status;
    this.details = failure.details ?? {};
    this.userErrors = failure.userErrors ?? [];
    this.requestId = failure.requestId;
    this.retryAfterSeconds = failure.retryAfterSeconds;
  }
}

/** Whether a change may have been made in spite of this failure: no answer came, or the server broke off. */
export function mayHaveHappened(error: unknown): boolean {
  return error instanceof KustomizerError && (error.status ?? 500) >= 500;
}
