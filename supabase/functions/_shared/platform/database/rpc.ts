import * as z from "zod";
import { ApiError } from "../../api/api-error.ts";
import { isReason } from "../../api/reasons.ts";
import type { Caller } from "../http/caller.ts";
import type { Trace } from "../http/trace.ts";
import { withDeadline } from "../runtime/deadline.ts";
import { settings } from "../settings/settings.ts";
import type { Database } from "./database.types.ts";

type Functions = Database["public"]["Functions"];
type ForCaller = { [Name in keyof Functions]: Functions[Name]["Args"] extends { p_caller: unknown } ? Name : never };
type Outcome = { data?: unknown; error?: { code?: string; message: string } };

/** What `internal.refuse` raises. */
export const REFUSAL_CODE = "PT400";
const DEADLOCK_CODE = "40P01";
/** Just past the 8 seconds after which Supabase ends a statement. */
const DEADLINE_MS = 10_000;

const rate = z.object({ limit: z.number(), remaining: z.number(), reset: z.number() });
export const refusal = z.object({
  reason: z.string(),
  message: z.string().optional(),
  details: z.record(z.string(), z.unknown()).optional(),
  retry_after: z.number().optional(),
  rate: rate.optional(),
});
const envelope = z.object({
  rate,
  store: z.string().nullish(),
  refusal: refusal.optional(),
  data: z.unknown().optional(),
});

/** The result of a function that returns `void`. */
export const nothing = z.unknown().transform(() => undefined);

/** Calls a SQL function as service_role. */
export async function rpc<Name extends keyof Functions, Result>(
  name: Name,
  args: [Functions[Name]["Args"]] extends [never] ? Record<string, never> : Functions[Name]["Args"],
  result: z.ZodType<Result>,
): Promise<Result> {
  return result.parse(await post(name, args));
}

/** Calls a SQL function that admits its caller first, and so counts the request, once, against their rate limit. */
export async function rpcAs<Name extends ForCaller[keyof Functions], Result>(
  { identity, trace }: Caller,
  name: Name,
  args: Omit<Functions[Name]["Args"], "p_caller">,
  result: z.ZodType<Result>,
): Promise<Result> {
  const p_caller = { ...identity, rate_limit: settings.rateLimitPerMinute, rate: trace.rate && { ...trace.rate } };
  const answer = envelope.parse(await post(name, { ...args, p_caller }, trace));
  trace.rate = answer.rate;
  trace.store = answer.store ?? trace.store;
  if (answer.refusal) throw refusalError(answer.refusal);
  return result.parse(answer.data);
}

async function post(name: string, args: object, trace?: Trace): Promise<unknown> {
  const { data, error } = await withDeadline(DEADLINE_MS, async (signal) => {
    const first = await send(name, args, signal);
    // Two shops that swap domains lock each other's stores. Postgres has undone this call, and let the other finish.
    return first.error?.code === DEADLOCK_CODE ? await send(name, args, signal) : first;
  });
  if (!error) return data;
  if (error.code !== REFUSAL_CODE) {
    throw new ApiError("SERVICE_UNAVAILABLE", { cause: `${name} failed: ${error.code ?? ""} ${error.message}` });
  }
  const refused = refusal.parse(JSON.parse(error.message));
  if (trace) trace.rate = refused.rate;
  throw refusalError(refused);
}

// It is one POST. Even the part of supabase-js that makes it would be a quarter of a function's bundle.
async function send(name: string, args: object, signal: AbortSignal): Promise<Outcome> {
  const { supabaseUrl, supabaseSecretKey: key } = settings;
  const headers = { apikey: key, authorization: `Bearer ${key}`, "content-type": "application/json" };
  try {
    const body = JSON.stringify(args);
    const response = await fetch(`${supabaseUrl}/rest/v1/rpc/${name}`, { method: "POST", headers, body, signal });
    const text = await response.text();
    if (response.ok) return { data: text === "" ? null : JSON.parse(text) };
    const isJson = text.startsWith("{");
    return { error: { message: `The Data API answered ${response.status}`, ...(isJson && JSON.parse(text)) } };
  } catch (error) {
    // The parser's message would quote the answer.
    return { error: { message: error instanceof SyntaxError ? "The answer is not JSON" : String(error) } };
  }
}

export function refusalError({ reason, message, details, retry_after }: z.infer<typeof refusal>): ApiError {
  if (!isReason(reason)) return new ApiError("SERVICE_UNAVAILABLE", { cause: `SQL gave the unknown reason ${reason}` });
  return new ApiError(reason, { message, details, retryAfterSeconds: retry_after });
}
