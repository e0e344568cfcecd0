import { type ApiError, asApiError } from "../../api/api-error.ts";
import { describeFailure, logLine } from "../runtime/log.ts";
import type { Trace } from "./trace.ts";

export interface Reply {
  status: number;
  headers?: Record<string, string> | [string, string][];
  body?: string;
  /** For the log: the failure that this reports, or else only its reason. */
  error?: unknown;
  reason?: string;
}

/** Gives a request its id, its error envelope and its one log line. The functions and the portal's routes share it. */
export async function respond(
  name: string,
  handle: (trace: Trace) => Promise<Reply>,
  sharedHeaders: Record<string, string> = {},
): Promise<Response> {
  const startedAt = performance.now();
  const trace: Trace = { requestId: crypto.randomUUID() };
  const reply = await handle(trace).catch((error) => failure(asApiError(error), trace));

  const headers = new Headers(reply.headers);
  for (const [header, value] of Object.entries(sharedHeaders)) headers.set(header, value);
  headers.set("x-request-id", trace.requestId);
  headers.set("cache-control", "no-store");
  if (trace.rate) {
    headers.set("x-ratelimit-limit", String(trace.rate.limit));
    headers.set("x-ratelimit-remaining", String(trace.rate.remaining));
    headers.set("x-ratelimit-reset", String(trace.rate.reset));
  }
  logLine({
    request_id: trace.requestId,
    function: name,
    store: trace.store ?? null,
    status: reply.status,
    ...(reply.error === undefined ? { reason: reply.reason ?? null } : describeFailure(reply.error)),
    duration_ms: Math.round((performance.now() - startedAt) * 10) / 10,
  });
  return new Response(reply.body, { status: reply.status, headers });
}

export function success(answer: object): Reply {
  return {
    status: 200,
    headers: { "content-type": "application/json" },
    body: JSON.stringify({ ok: true, ...answer }),
  };
}

function failure(error: ApiError, trace: Trace): Reply {
  const { reason, message, status } = error;
  const { details, fields, retryAfterSeconds, headers } = error.options;
  return {
    status,
    headers: {
      "content-type": "application/json",
      ...(status === 429 && { "retry-after": String(Math.max(1, Math.ceil(retryAfterSeconds ?? 1))) }),
      ...headers,
    },
    body: JSON.stringify({ ok: false, reason, message, details, ...fields, request_id: trace.requestId }),
    error,
  };
}
