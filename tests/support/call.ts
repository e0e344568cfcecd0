import { holdAgainstDocument } from "./openapi.ts";
import { stack } from "./stack.ts";

export interface CallOptions {
  user?: { token: string };
  headers?: Record<string, string>;
  /** Another stack or function process than the shared one. */
  origin?: string;
  method?: string;
}

/** Calls a function, and holds its answer against the OpenAPI document. A string or bytes are sent as they are. */
export async function call(name: string, body?: unknown, options: CallOptions = {}) {
  const { user, origin = stack.url, method = "POST" } = options;
  const headers = new Headers({ "content-type": "application/json" });
  if (user) headers.set("authorization", `Bearer ${user.token}`);
  for (const [header, value] of Object.entries(options.headers ?? {})) headers.set(header, value);
  const response = await fetch(`${origin}/functions/v1/${name}`, {
    method,
    headers,
    body: typeof body === "string" || body instanceof Uint8Array ? (body as BodyInit) : JSON.stringify(body),
  });
  const text = await response.text();
  const isJson = text !== "" && response.headers.get("content-type")?.includes("json");
  const answer = isJson ? JSON.parse(text) : text;
  // The platform's own refusals have no request id.
  if (isJson && response.headers.has("x-request-id")) {
    holdAgainstDocument(name.replace(/[/?].*/, ""), response.status, answer);
  }
  return { status: response.status, headers: response.headers, body: answer };
}
