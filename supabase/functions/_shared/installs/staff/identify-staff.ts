import { ApiError, hasReason } from "../../api/api-error.ts";
import type { StaffCaller } from "../../platform/http/caller.ts";
import { exchangeIdToken } from "../../shopify/grants.ts";
import { rememberStaff } from "./remember-staff.ts";
import { idTokenRefused } from "./staff-caller.ts";

/** Runs `work`. If the database does not know the person, asks Shopify who they are and runs it again. */
export async function asKnownStaff<Result>(
  caller: StaffCaller,
  work: (caller: StaffCaller) => Promise<Result>,
): Promise<Result> {
  try {
    return await work(caller);
  } catch (error) {
    if (!hasReason(error, "AUTHENTICATION_REQUIRED")) throw error;
  }
  await identifyStaff(caller);
  return await work(caller).catch((error) => {
    throw hasReason(error, "AUTHENTICATION_REQUIRED") ? idTokenRefused() : error;
  });
}

export async function identifyStaff({ identity, idToken }: StaffCaller): Promise<void> {
  const askedAt = new Date();
  const grant = await exchangeIdToken(identity.shopify_domain, idToken, "online");
  if (!grant) throw idTokenRefused();
  const { associated_user, expires_in } = grant;
  if (!associated_user || String(associated_user.id) !== identity.staff_id) {
    throw new ApiError("SHOPIFY_UNAVAILABLE", { cause: "The online token does not name the ID token's user" });
  }
  await rememberStaff(identity.shopify_domain, { associated_user, expires_in }, askedAt);
}
