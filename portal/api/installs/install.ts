import { normalizeShopDomain } from "../../../supabase/functions/_shared/api/domain-name.ts";
import { randomHex } from "../../../supabase/functions/_shared/platform/crypto/digest.ts";
import type { Reply } from "../../../supabase/functions/_shared/platform/http/respond.ts";
import type { Trace } from "../../../supabase/functions/_shared/platform/http/trace.ts";
import { SettingError } from "../../../supabase/functions/_shared/platform/settings/reader.ts";
import { settings } from "../../../supabase/functions/_shared/platform/settings/settings.ts";
import { scopesToAskFor } from "../../../supabase/functions/_shared/shopify/scopes.ts";
import { shopUrl } from "../../../supabase/functions/_shared/shopify/shop-url.ts";
import { route } from "../route.ts";
import { STATE_COOKIE, setCookie } from "./cookies.ts";
import { InstallFailure, redirect, toInstallError } from "./redirects.ts";

const STATE_BYTES = 32;
/** Shopify's own way to ask for an online token, which says who the person is. */
const [GRANT_OPTIONS, PER_USER] = ["grant_options[]", "per-user"];

export const install = route("shopify_install", {
  GET: (request, trace) => beginInstall(request, trace).catch((error) => toInstallError(request, error)),
});

async function beginInstall(request: Request, trace: Trace): Promise<Reply> {
  const asked = new URL(request.url).searchParams;
  const typed = asked.get("shop")?.trim();
  if (!typed) return redirect(settings.installFallbackUrl);
  const shop = normalizeShopDomain(typed);
  if (!shop) throw new InstallFailure("INVALID_SHOP");
  trace.store = shop;

  try {
    const state = randomHex(STATE_BYTES);
    const isPerUser = asked.get(GRANT_OPTIONS) === PER_USER;
    return redirect(authorizeUrl(shop, state, isPerUser), [setCookie(request, STATE_COOKIE, state)]);
  } catch (error) {
    if (error instanceof SettingError) return { ...redirect(settings.installFallbackUrl), error };
    throw error;
  }
}

function authorizeUrl(shop: string, state: string, isPerUser: boolean): string {
  // The callback needs the secret. Without it, the merchant would consent to an install that cannot finish.
  const { clientId, redirectUri, clientSecret: _ } = settings;
  const scope = scopesToAskFor().join();
  const query = new URLSearchParams({ client_id: clientId, scope, redirect_uri: redirectUri, state });
  if (isPerUser) query.set(GRANT_OPTIONS, PER_USER);
  return shopUrl(shop, `/admin/oauth/authorize?${query}`);
}
