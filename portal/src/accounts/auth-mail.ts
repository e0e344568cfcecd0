// The mails that the portal asks Auth to send, and where their links lead.
import { auth } from "../backend/auth.ts";
import { CHOOSE_PASSWORD_PATH, CONFIRM_ADDRESS_PATH } from "../backend/mailed-link.ts";
import { orThrow, type Words } from "./auth-failure.ts";
import { leadingTo } from "./destination.ts";

const NOT_SENT = "We could not send the email. The fault is on our side, so try again later.";
/** Auth answers 5xx when its SMTP server fails. With none of its own, it writes only to the project's team. */
const WORDS: Words = { server_error: NOT_SENT, email_address_not_authorized: NOT_SENT };

export function mailSignUpLink(email: string, destination: string | undefined): Promise<void> {
  return orThrow(auth.signInWithOtp({ email, options: { emailRedirectTo: passwordPage(destination) } }), WORDS);
}

export function mailResetLink(email: string, destination: string | undefined): Promise<void> {
  return orThrow(auth.resetPasswordForEmail(email, { redirectTo: passwordPage(destination) }), WORDS);
}

/** One to the present address, and one to the new. */
export function mailAddressLinks(email: string): Promise<void> {
  return orThrow(auth.updateUser({ email }, { emailRedirectTo: location.origin + CONFIRM_ADDRESS_PATH }), WORDS);
}

function passwordPage(destination: string | undefined): string {
  return location.origin + leadingTo(CHOOSE_PASSWORD_PATH, destination);
}
