import { normalizeShopDomain } from "../../../supabase/functions/_shared/api/domain-name.ts";
import { secretsMatch } from "../../../supabase/functions/_shared/platform/crypto/digest.ts";
import { settings } from "../../../supabase/functions/_shared/platform/settings/settings.ts";
import { isSignedQuery } from "../../../supabase/functions/_shared/shopify/signatures.ts";
import { readCookie, STATE_COOKIE } from "./cookies.ts";
import { InstallFailure } from "./redirects.ts";

const MAX_AGE_SECONDS = 5 * 60;

/** Checks that Shopify sent this browser here, just now, from an install that the same browser began. */
export function verifyCallback(request: Request): { shop: string; code: string } {
  const query = new URL(request.url).searchParams;
  if (query.get("error") === "access_denied") throw new InstallFailure("INSTALL_CANCELLED");

  function only(name: string): string {
    const [value, ...others] = query.getAll(name);
    if (!value || others.length > 0) throw new InstallFailure("INVALID_CALLBACK");
    return value;
  }
  const [code, state, timestamp] = [only("code"), only("state"), Number(only("timestamp")), only("hmac")];
  // It may differ from the name that the install began with, since a shop has several.
  const shop = normalizeShopDomain(only("shop"));

  if (!shop) throw new InstallFailure("INVALID_SHOP");
  if (!settings.signingSecrets.some((secret) => isSignedQuery(query, secret))) {
    throw new InstallFailure("INVALID_CALLBACK_HMAC");
  }
  if (!(Math.abs(Date.now() / 1000 - timestamp) <= MAX_AGE_SECONDS)) throw new InstallFailure("CALLBACK_EXPIRED");
  if (!secretsMatch(state, readCookie(request, STATE_COOKIE) ?? "")) throw new InstallFailure("INVALID_OAUTH_STATE");
  return { shop, code };
}
