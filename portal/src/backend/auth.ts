import { GoTrueClient, isAuthSessionMissingError } from "@supabase/auth-js";
import { KustomizerError } from "../../../client/index.ts";
import { authFetch } from "./auth-fetch.ts";
import { environment } from "./environment.ts";
import "./mailed-link.ts";
import { withinTime } from "./time-limit.ts";

const { supabaseUrl, supabasePublishableKey = "" } = environment;

/** The Auth part of supabase-js. The portal uses none of the rest, which would add to every first load. */
export const auth = new GoTrueClient({
  url: `${supabaseUrl.replace(/\/+$/, "")}/auth/v1`,
  headers: { apikey: supabasePublishableKey },
  // As supabase-js names it.
  storageKey: `sb-${new URL(supabaseUrl).hostname.split(".")[0]}-auth-token`,
  // With PKCE, a mailed link would work only in the browser that asked for it.
  flowType: "implicit",
  fetch: authFetch,
});

export async function accessToken(): Promise<string> {
  const { data, error } = await withinTime(auth.getSession());
  if (data.session) return data.session.access_token;
  throw error ?? new KustomizerError({ reason: "AUTHENTICATION_REQUIRED", message: "Sign in again to continue." });
}

/** After a refusal, signs out if Auth will not renew the session. The Auth client alone would keep it until its token expired. */
export async function recheckSession(failure: Error): Promise<void> {
  const isRefused = failure instanceof KustomizerError && failure.reason === "AUTHENTICATION_REQUIRED";
  if (!isRefused && !isAuthSessionMissingError(failure.cause)) return;
  const { error } = await auth.refreshSession();
  if (error?.status === 400) await auth.signOut({ scope: "local" });
}
