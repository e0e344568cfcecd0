import { ApiError } from "../../supabase/functions/_shared/api/api-error.ts";
import { type Reply, respond } from "../../supabase/functions/_shared/platform/http/respond.ts";
import type { Trace } from "../../supabase/functions/_shared/platform/http/trace.ts";

type Handler = (request: Request, trace: Trace) => Promise<Reply>;

/** A Web-standard handler, with the same request ids, errors and log line as a function. */
export function route(name: string, byMethod: Record<string, Handler>): (request: Request) => Promise<Response> {
  return (request) =>
    respond(name, async (trace) => {
      const handle = byMethod[request.method];
      if (!handle) throw new ApiError("METHOD_NOT_ALLOWED", { headers: { allow: Object.keys(byMethod).join(", ") } });
      return await handle(request, trace);
    });
}
