import { ApiError, hasReason } from "../api/api-error.ts";
import { readBytes } from "../platform/http/body.ts";
import { pause, withDeadline } from "../platform/runtime/deadline.ts";

const MAX_FAILURES = 4;
const FIRST_BACKOFF_MS = 100;
const MIN_ATTEMPT_MS = 500;
const SHOP_STATES: Record<number, string> = { 402: "frozen", 404: "closed", 423: "locked" };
/** The whole of a 403 for a shop that Shopify has barred. One about scopes or the token says more. */
const FORBIDDEN = /^\s*(Forbidden|\{\s*"errors?"\s*:\s*"Forbidden"\s*\})\s*$/i;

export interface Limits {
  attemptMs: number;
  totalMs: number;
  /** A longer answer is not read, and fails with PAYLOAD_TOO_LARGE. */
  maxBytes?: number | undefined;
  guard?: WriteGuard | undefined;
  /** No second attempt is made until this settles, and none if it is false. */
  mayRepeat?: Promise<boolean>;
}

export interface WriteGuard {
  /**
   * Throws if the write must not be sent. `lastFailure` is why it is being sent again. What it returns is called once
   * Shopify is known to be done with the write.
   */
  beforeWrite(lastFailure?: ApiError): Promise<() => void>;
}

export interface ShopifyAnswer {
  status: number;
  /** Undefined if it is not JSON. */
  json: unknown;
}

/** A failure that another attempt may get past. */
class Transient extends ApiError {}

export function unavailable(cause: unknown): Transient {
  return new Transient("SHOPIFY_UNAVAILABLE", { cause });
}

export function throttled(retryAfterSeconds: number): Transient {
  return new Transient("SHOPIFY_THROTTLED", { retryAfterSeconds });
}

/**
 * Sends a request that is safe to repeat, within a bounded time, and deals with the statuses that mean the same at
 * every Shopify endpoint. `send` must pass its argument on to `fetch`. `read` gets the other answers.
 */
export async function callShopify<T>(
  limits: Limits,
  send: (init: { signal: AbortSignal; redirect: "manual" }) => Promise<Response>,
  read: (answer: ShopifyAnswer) => T,
): Promise<T> {
  const { guard } = limits;
  let onDone = await guard?.beforeWrite();
  const endsAt = Date.now() + limits.totalMs;
  for (let attempts = 0, failures = 0; ; attempts++) {
    async function attempt(signal: AbortSignal): Promise<Response> {
      const response = await send({ signal, redirect: "manual" });
      // Any other status means only that a gateway has given up.
      if (response.status <= 500 || response.status === 503) onDone?.();
      return response;
    }
    try {
      // The guard may have used the time up, and a write that is cut short is left in doubt.
      const attemptMs = guard ? limits.attemptMs : Math.min(limits.attemptMs, endsAt - Date.now());
      return read(await withDeadline(attemptMs, (signal) => receive(attempt(signal), limits)));
    } catch (error) {
      if (!(error instanceof Transient) || (await limits.mayRepeat) === false) throw error;
      const askedMs = (error.options.retryAfterSeconds ?? 0) * 1000;
      const waitMs = Math.max(askedMs, FIRST_BACKOFF_MS * 2 ** attempts);
      if (error.reason !== "SHOPIFY_THROTTLED" && ++failures === MAX_FAILURES) throw error;
      if (Date.now() + waitMs * 1.25 + MIN_ATTEMPT_MS > endsAt) throw error;
      await pause(waitMs);
      onDone = await guard?.beforeWrite(error);
    }
  }
}

async function receive(sending: Promise<Response>, { maxBytes }: Limits): Promise<ShopifyAnswer> {
  const [{ status, headers }, text] = await sending
    .then(async (response) => [response, await readText(response, maxBytes)] as const)
    .catch((error) => Promise.reject(hasReason(error, "PAYLOAD_TOO_LARGE") ? error : unavailable(error)));

  if (status >= 500) throw unavailable(`Shopify answered ${status}`);
  if (status === 429) throw throttled(Number(headers.get("retry-after")) || 1);
  // One 401 can end a connection, so it has to be the API's own and not a gateway's page.
  if (status === 401 && text.trimStart().startsWith("<")) throw unavailable("A gateway answered 401");
  const state = status === 403 && FORBIDDEN.test(text) ? "unavailable" : SHOP_STATES[status];
  if (state) {
    const message = `Shopify says that this shop is ${state}. Its owner can see why in the Shopify admin.`;
    throw new ApiError("SHOPIFY_SHOP_UNAVAILABLE", { message, details: { state } });
  }
  try {
    return { status, json: JSON.parse(text) };
  } catch {
    return { status, json: undefined };
  }
}

async function readText(response: Response, maxBytes: number | undefined): Promise<string> {
  if (maxBytes === undefined) return await response.text();
  try {
    return new TextDecoder().decode(await readBytes(response, maxBytes));
  } finally {
    await response.body?.cancel().catch(() => {});
  }
}
