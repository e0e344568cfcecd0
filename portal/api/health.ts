import { ApiError, hasReason } from "../../supabase/functions/_shared/api/api-error.ts";
import { oauthFinalize } from "../../supabase/functions/_shared/api/installs/connect.ts";
import { success } from "../../supabase/functions/_shared/platform/http/respond.ts";
import { VERSION } from "../../supabase/functions/_shared/platform/runtime/version.ts";
import { settings } from "../../supabase/functions/_shared/platform/settings/settings.ts";
import { callFunction } from "./call-function.ts";
import { route } from "./route.ts";

/** Says whether an install could finish here. Nothing else can see the host's own copy of the settings. */
export const health = route("portal_health", {
  async GET() {
    // Reading a setting checks it.
    void [settings.clientId, settings.clientSecret, settings.redirectUri, settings.installFallbackUrl, settings.scopes];
    await tryFinalizeSecret();
    return success({ status: "ok", version: VERSION, supabase_url: settings.supabaseUrl });
  },
});

/** Finalize checks the secret first, so refusing an empty body means that it took the secret. */
async function tryFinalizeSecret(): Promise<void> {
  const headers = { "x-shopify-oauth-finalize-secret": settings.finalizeSecret };
  try {
    await callFunction(oauthFinalize, { access_token: "" }, headers);
  } catch (cause) {
    if (hasReason(cause, "VALIDATION_ERROR")) return;
    const message = hasReason(cause, "INVALID_FINALIZE_SECRET")
      ? "SHOPIFY_OAUTH_FINALIZE_SECRET differs between Vercel and Supabase."
      : "shopify_oauth_finalize does not work at the portal's SUPABASE_URL.";
    throw new ApiError("SERVICE_UNAVAILABLE", { message, cause });
  }
}
