import { type Credential, credentialHeaders } from "./credential.ts";
import { withDeadline } from "./deadline.ts";
import { type Failure, KustomizerError } from "./error.ts";

const DEFAULT_TIMEOUT_MS = 60_000;

type Envelope = Partial<Pick<Failure, "reason" | "message" | "details" | "userErrors">> & {
  ok?: boolean;
  request_id?: string;
};

export interface SendOptions {
  credential?: Credential;
  /** For each attempt, with the wait for its token. The default is a minute. */
  timeoutMs?: number;
  fetch?: typeof fetch;
}

/** Makes one request, and returns its success or throws its failure. An abort throws the signal's own reason. */
export function send<Success>(url: string, init: RequestInit, options: SendOptions = {}): Promise<Success> {
  const { credential, timeoutMs = DEFAULT_TIMEOUT_MS, fetch } = options;
  let message = "Your sign-in took too long to confirm. Try again in a moment.";
  const timedOut = (): Error => new KustomizerError({ reason: "TIMEOUT", message });

  return withDeadline({ ms: timeoutMs, timedOut, outer: init.signal }, async (signal) => {
    const headers = { ...init.headers, ...(await credentialHeaders(credential)) };
    // The caller has given up.
    if (signal.aborted) throw signal.reason;
    message = "Kustomizer took too long to answer. Try again in a moment.";
    return await exchange<Success>(url, { ...init, headers, signal }, fetch ?? globalThis.fetch);
  });
}

async function exchange<Success>(url: string, init: RequestInit, fetch: typeof globalThis.fetch): Promise<Success> {
  let response: Response;
  let text: string;
  try {
    // A redirect to another host would take the key headers with it.
    response = await fetch(url, { ...init, redirect: "manual" });
    text = await response.text();
  } catch (cause) {
    const message = "Kustomizer could not be reached. Check your connection, and try again.";
    throw new KustomizerError({ reason: "NETWORK_ERROR", message }, { cause });
  }
  const envelope = parseEnvelope(text);
  if (response.ok && envelope.ok === true) return envelope as Success;
  throw new KustomizerError(failureOf(response, envelope));
}

function parseEnvelope(text: string): Envelope {
  try {
    return JSON.parse(text) ?? {};
  } catch {
    return {};
  }
}

function failureOf({ status, headers }: Response, envelope: Envelope): Failure {
  const { ok, reason, message, details, userErrors } = envelope;
  const answered = {
    status,
    requestId: envelope.request_id ?? headers.get("x-request-id") ?? undefined,
    retryAfterSeconds: parseRetryAfter(headers),
  };
  if (ok === false && reason && message) return { ...answered, reason, message, details, userErrors };
  return {
    ...answered,
    reason: "UNEXPECTED_RESPONSE",
    message: `The answer (HTTP ${status}) did not come from Kustomizer's API. Try again in a moment.`,
  };
}

/** Seconds, or a date. That is by the server's clock, which the caller's may be far from. */
function parseRetryAfter(headers: Headers): number | undefined {
  const header = headers.get("retry-after");
  if (!header) return undefined;
  const now = Date.parse(headers.get("date") ?? "") || Date.now();
  const seconds = Number.isNaN(Number(header)) ? (Date.parse(header) - now) / 1000 : Number(header);
  return Number.isNaN(seconds) ? undefined : Math.max(0, seconds);
}
