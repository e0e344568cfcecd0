import { peekJwt } from "../../accounts/user-caller.ts";
import { ApiError, hasReason } from "../../api/api-error.ts";
import { bearerToken, type StaffCaller } from "../../platform/http/caller.ts";
import type { Incoming } from "../../platform/http/endpoint.ts";
import { settings } from "../../platform/settings/settings.ts";
import { readIdToken } from "../../shopify/id-token.ts";

/** A shop's staff member, by the ID token that App Bridge gave their page. */
export async function staffCaller({ headers, trace }: Incoming): Promise<StaffCaller> {
  const idToken = bearerToken(headers);
  const named = idToken && (await readIdToken(idToken, settings));
  if (!named) throw idTokenRefused();
  trace.store = named.shop;
  return { identity: { kind: "staff", shopify_domain: named.shop, staff_id: named.staffId }, idToken, trace };
}

/** Whether the bearer says that it is Shopify's rather than Auth's. */
export function bearsIdToken(headers: Headers): boolean {
  const { dest, iss } = peekJwt(bearerToken(headers) ?? "", "claims");
  return dest !== undefined || (typeof iss === "string" && iss.endsWith("/admin"));
}

/** The header has App Bridge fetch a new token and try once more. */
export function idTokenRefused(): ApiError {
  return new ApiError("AUTHENTICATION_REQUIRED", {
    message: "The Shopify ID token is missing, expired or not valid. Open the app again from the Shopify admin.",
    headers: { "x-shopify-retry-invalid-session-request": "1" },
  });
}

export function explainToStaff(error: unknown): never {
  if (!hasReason(error, "STORE_NOT_FOUND")) throw error;
  const message =
    "Your Shopify account has no role on this store. Ask its owner for an invitation to your verified Shopify email.";
  throw new ApiError("STORE_NOT_FOUND", { message });
}
