import { ApiError } from "../../../supabase/functions/_shared/api/api-error.ts";
import {
  SECRET_HEADER,
  SIGNATURE_HEADER,
  TIMESTAMP_HEADER,
} from "../../../supabase/functions/_shared/partners/signature.ts";
import { PARTNER_FUNCTION, problem, readPartnerBody } from "../../../supabase/functions/_shared/partners/wire.ts";
import { respond } from "../../../supabase/functions/_shared/platform/http/respond.ts";
import { withDeadline } from "../../../supabase/functions/_shared/platform/runtime/deadline.ts";
import { settings } from "../../../supabase/functions/_shared/platform/settings/settings.ts";

const PREFIX = "/api/partner";
const DEADLINE_MS = 25_000;
const REQUEST_HEADERS = new Set(["content-type", SECRET_HEADER, TIMESTAMP_HEADER, SIGNATURE_HEADER]);
const ANSWER_HEADERS = /^(content-type|cache-control|allow|retry-after|x-request-id|x-ratelimit-\w+)$/;

/** Vercel holds no keys, so the edge function answers. The body goes byte for byte, since it may be signed. */
export async function forwardPartnerRequest(request: Request): Promise<Response> {
  try {
    return await forward(request);
  } catch (error) {
    return await respond("partner_route", async (trace) => problem(error, trace, new URL(request.url).origin));
  }
}

async function forward(request: Request): Promise<Response> {
  const { pathname, search } = new URL(request.url);
  const url = `${settings.supabaseUrl}/functions/v1/${PARTNER_FUNCTION}${pathname.slice(PREFIX.length)}${search}`;
  const headers = [...request.headers].filter(([name]) => REQUEST_HEADERS.has(name));
  const body = request.body && new Uint8Array(await readPartnerBody(request));

  return await withDeadline(DEADLINE_MS, async (signal) => {
    const answer = await fetch(url, { method: request.method, headers, body, signal, redirect: "error" });
    const text = await answer.text();
    if (!answer.ok && answer.headers.get("content-type") !== "application/problem+json") {
      const cause = `${PARTNER_FUNCTION} answered ${answer.status} to request ${answer.headers.get("x-request-id")}`;
      throw new ApiError("SERVICE_UNAVAILABLE", { cause });
    }
    const passedOn = [...answer.headers].filter(([name]) => ANSWER_HEADERS.test(name));
    return new Response(text, { status: answer.status, headers: passedOn });
  });
}
