// What the edge function and the route in front of it agree on.
import { ApiError, asApiError, hasReason } from "../api/api-error.ts";
import { readBytes } from "../platform/http/body.ts";
import type { Reply } from "../platform/http/respond.ts";
import type { Trace } from "../platform/http/trace.ts";

export const PARTNER_FUNCTION = "partner_api";
const MAX_REQUEST_KIB = 64;

/** The protocol gives every other refusal as a 400. */
const TITLES: Record<number, string> = {
  405: "Method Not Allowed",
  413: "Content Too Large",
  429: "Too Many Requests",
  503: "Service Unavailable",
};

export async function readPartnerBody(request: Request): Promise<Uint8Array> {
  try {
    return await readBytes(request, MAX_REQUEST_KIB * 1024);
  } catch (error) {
    if (!hasReason(error, "PAYLOAD_TOO_LARGE")) throw error;
    throw new ApiError("PAYLOAD_TOO_LARGE", { message: `The body is larger than ${MAX_REQUEST_KIB} KiB.` });
  }
}

/** A failure as the protocol's problem document. */
export function problem(failure: unknown, trace: Trace, origin: string): Reply {
  const error = asApiError(failure);
  const status = error.status in TITLES ? error.status : 400;
  const { headers, retryAfterSeconds = 1 } = error.options;
  return {
    status,
    headers: {
      "content-type": "application/problem+json",
      ...(status === 429 && { "retry-after": String(Math.max(1, retryAfterSeconds)) }),
      ...headers,
    },
    body: JSON.stringify({
      type: `${origin}/problem`,
      title: TITLES[status] ?? "Bad Request",
      status,
      detail: error.message,
      errorKey: error.reason,
      request_id: trace.requestId,
    }),
    error,
  };
}
