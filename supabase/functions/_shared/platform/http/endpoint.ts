import type { z } from "zod";
import { ApiError } from "../../api/api-error.ts";
import type { Api } from "../../api/define.ts";
import { parseJson, readBytes } from "./body.ts";
import { CORS_HEADERS, preflightHeaders } from "./cors.ts";
import { type Reply, respond, success } from "./respond.ts";
import type { Trace } from "./trace.ts";
import { validate } from "./validate.ts";

export interface Incoming {
  headers: Headers;
  trace: Trace;
  /** The raw body, read on first use. */
  bytes(): Promise<Uint8Array>;
}

export interface Endpoint<Caller, Body extends z.ZodType, Answer extends z.ZodObject> {
  api: Api<string, Body, Answer>;
  /** Authenticates the request, or throws. It runs before the body is read. */
  caller(incoming: Incoming): Caller | Promise<Caller>;
  handle(request: { caller: Caller; body: z.output<Body>; trace: Trace }): Promise<z.output<Answer>>;
}

/** An edge function: method check, CORS, authentication, body limits and validation around one operation. */
export function endpoint<Caller, Body extends z.ZodType, Answer extends z.ZodObject>({
  api,
  caller: authenticate,
  handle,
}: Endpoint<Caller, Body, Answer>): { fetch(request: Request): Promise<Response> } {
  const methods = api.method === "GET" ? ["GET", "HEAD"] : ["POST"];
  const allow = [...methods, "OPTIONS"].join(", ");
  const isFromShopify = api.credentials.includes("webhookHmac");

  async function serve(request: Request, trace: Trace): Promise<Reply> {
    if (request.method === "OPTIONS") return { status: 204, headers: preflightHeaders(request, allow) };
    if (!methods.includes(request.method)) throw new ApiError("METHOD_NOT_ALLOWED", { headers: { allow } });

    let read: Promise<Uint8Array> | undefined;
    const bytes = (): Promise<Uint8Array> => (read ??= readBytes(request));
    const caller = await authenticate({ headers: request.headers, trace, bytes });
    const body = validate(api.body, parseJson(await bytes(), isFromShopify));
    // Up to 4 MiB that need not be held while the operation runs.
    read = undefined;
    return success(await handle({ caller, body, trace }));
  }

  return { fetch: (request) => respond(api.name, (trace) => serve(request, trace), CORS_HEADERS) };
}
