import { createClient } from "@supabase/supabase-js";
import { KustomizerError } from "../../../client/index.ts";
import { environment } from "./environment.ts";
import "./mailed-link.ts";

export const { auth } = createClient(environment.supabaseUrl, environment.supabasePublishableKey, {
  // With PKCE, a mailed link would work only in the browser that asked for it.
  auth: { flowType: "implicit" },
});

export async function accessToken(): Promise<string> {
  const { data, error } = await auth.getSession();
  if (data.session) return data.session.access_token;
  throw error ?? new KustomizerError({ reason: "AUTHENTICATION_REQUIRED", message: "Sign in again to continue." });
}
