import { asApiError } from "../../../supabase/functions/_shared/api/api-error.ts";
import { INSTALL_ERRORS, type InstallError } from "../../../supabase/functions/_shared/api/installs/install-errors.ts";
import type { Reply } from "../../../supabase/functions/_shared/platform/http/respond.ts";

/** Stops an install for a reason that only the OAuth routes have. */
export class InstallFailure extends Error {
  readonly reason: InstallError;

  constructor(reason: InstallError) {
    super(reason);
    this.reason = reason;
  }
}

export function redirect(location: string, cookies: [string, string][] = []): Reply {
  // The callback's own address holds the code, and must not travel on as a referrer.
  return { status: 302, headers: [["location", location], ["referrer-policy", "no-referrer"], ...cookies] };
}

/** On the origin that the request came to, which is the one that has its cookies. */
export function toStores(request: Request, query: Record<string, string>, cookies?: [string, string][]): Reply {
  return redirect(`${publicOrigin(request)}/app/stores?${new URLSearchParams(query)}`, cookies);
}

export function toInstallError(request: Request, error: unknown): Reply {
  const given = error instanceof InstallFailure ? error.reason : asApiError(error).reason;
  const reason = INSTALL_ERRORS.find((known) => known === given) ?? "SERVICE_UNAVAILABLE";
  const reply = toStores(request, { shopify: "error", reason });
  return error instanceof InstallFailure ? { ...reply, reason } : { ...reply, error };
}

/** Behind Vercel's proxy, the request itself is plain HTTP. */
export function publicOrigin(request: Request): string {
  const url = new URL(request.url);
  if (request.headers.get("x-forwarded-proto") === "https") url.protocol = "https:";
  return url.origin;
}
