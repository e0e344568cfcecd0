import type { z } from "zod";
import { asApiError } from "../../../supabase/functions/_shared/api/api-error.ts";
import { oauthFinalize } from "../../../supabase/functions/_shared/api/installs/connect.ts";
import { staffIdentify } from "../../../supabase/functions/_shared/api/installs/embedded.ts";
import type { Reply } from "../../../supabase/functions/_shared/platform/http/respond.ts";
import type { Trace } from "../../../supabase/functions/_shared/platform/http/trace.ts";
import { pause } from "../../../supabase/functions/_shared/platform/runtime/deadline.ts";
import { settings } from "../../../supabase/functions/_shared/platform/settings/settings.ts";
import { type Grant, redeemCode } from "../../../supabase/functions/_shared/shopify/grants.ts";
import { callFunction } from "../call-function.ts";
import { route } from "../route.ts";
import { CLAIM_COOKIE, STATE_COOKIE, setCookie } from "./cookies.ts";
import { InstallFailure, publicOrigin, redirect, toInstallError, toStores } from "./redirects.ts";
import { verifyCallback } from "./verify-callback.ts";

const RETRY_MS = 500;

export const callback = route("shopify_callback", {
  GET: (request, trace) => finishInstall(request, trace).catch((error) => toInstallError(request, error)),
});

async function finishInstall(request: Request, trace: Trace): Promise<Reply> {
  const { shop, code } = verifyCallback(request);
  trace.store = shop;
  // Read before the code is spent, since redeeming it also retires the refresh token that the store has now.
  const { finalizeSecret, supabaseUrl: _ } = settings;
  const grant = await redeemCode(shop, code);
  if (!grant) throw new InstallFailure("OAUTH_CODE_REJECTED");

  const headers = { "x-shopify-oauth-finalize-secret": finalizeSecret };
  const cookies = [setCookie(request, STATE_COOKIE)];
  const { associated_user, expires_in } = grant;
  if (associated_user) {
    // An online token says who the person is, and goes no further. Only an offline one connects a store.
    const { connected } = await callFunction(
      staffIdentify,
      { shopify_domain: shop, associated_user, expires_in },
      headers,
    );
    if (connected) return toStores(request, { shopify: "connected", shop }, cookies);
    return redirect(`${publicOrigin(request)}/api/shopify/install?${new URLSearchParams({ shop })}`, cookies);
  }

  const { shopify_domain, claim_token } = await finalize(shop, grant, headers);
  if (claim_token) cookies.push(setCookie(request, CLAIM_COOKIE, claim_token));
  return toStores(request, { shopify: "connected", shop: shopify_domain }, cookies);
}

/** The grant exists nowhere else yet, so a passing failure is worth a second try. */
async function finalize(
  shop: string,
  grant: Grant,
  headers: Record<string, string>,
): Promise<z.output<typeof oauthFinalize.answer>> {
  const { access_token, expires_in, refresh_token, refresh_token_expires_in } = grant;
  const body = { shopify_domain: shop, access_token, expires_in, refresh_token, refresh_token_expires_in };
  try {
    return await callFunction(oauthFinalize, body, headers);
  } catch (error) {
    if (asApiError(error).status < 500) throw error;
    await pause(RETRY_MS);
    return await callFunction(oauthFinalize, body, headers);
  }
}
