import { z } from "zod";
import { ApiError } from "../../supabase/functions/_shared/api/api-error.ts";
import type { Api } from "../../supabase/functions/_shared/api/define.ts";
import { isReason } from "../../supabase/functions/_shared/api/reasons.ts";
import { withDeadline } from "../../supabase/functions/_shared/platform/runtime/deadline.ts";
import { settings } from "../../supabase/functions/_shared/platform/settings/settings.ts";

const DEADLINE_MS = 25_000;

const failure = z.object({ reason: z.string(), message: z.string(), request_id: z.string() });

/** Calls an edge function. Its failure is thrown with the same reason. */
export async function callFunction<Body extends z.ZodType, Answer extends z.ZodObject>(
  api: Api<string, Body, Answer>,
  body: z.input<Body>,
  headers: Record<string, string>,
): Promise<z.output<Answer>> {
  const url = `${settings.supabaseUrl}/functions/v1/${api.name}`;
  const init = {
    method: "POST",
    headers: { "content-type": "application/json", ...headers },
    body: JSON.stringify(body),
  };
  const [response, json] = await withDeadline(DEADLINE_MS, async (signal) => {
    const answer = await fetch(url, { ...init, signal, redirect: "error" });
    return [answer, await answer.json().catch(() => undefined)] as const;
  });
  if (response.ok) return api.answer.parse(json);

  const { reason = "", message, request_id } = failure.safeParse(json).data ?? {};
  throw new ApiError(isReason(reason) ? reason : "SERVICE_UNAVAILABLE", {
    message,
    retryAfterSeconds: Number(response.headers.get("retry-after")),
    cause: `${api.name} answered ${response.status} ${reason} to request ${request_id ?? "with no id"}`,
  });
}
