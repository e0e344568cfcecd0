import { type AuthError, isAuthRetryableFetchError } from "@supabase/auth-js";
import { counted } from "../ui/counted.ts";

/** Words for Auth's error codes, and for `server_error`, which is any 5xx. Null makes a code no failure. */
export type Words = Record<string, string | null>;

export const SAME_PASSWORD = "That is already your password. Choose a different one.";

const WORDS: Words = {
  invalid_credentials: "That email and password do not match. Check both, or reset your password.",
  email_not_confirmed: "This address is not confirmed yet. Open the link that we sent, or sign up again for a new one.",
  email_exists: "Another account already has that address.",
  email_address_invalid: "We cannot send email to that address. Check it, or use another.",
  same_password: SAME_PASSWORD,
  user_banned: "This account is suspended.",
  over_email_send_rate_limit:
    "No email was sent: Kustomizer has reached its limit of emails for this hour. Try again later.",
  over_request_rate_limit: "There have been too many attempts. Wait a few minutes, and try again.",
  server_error: "Something went wrong on our side. Try again in a few minutes.",
};

const BEYOND_THE_PERSON = ["server_error", "over_email_send_rate_limit", "email_address_not_authorized", "user_banned"];

/** A failure that only we can mend. */
export class NeedsSupport extends Error {}

/** Whether what `orThrow` threw leaves it open what Auth did. */
export function isUnanswered(failure: unknown): boolean {
  return failure instanceof Error && isAuthRetryableFetchError(failure.cause);
}

/** Auth returns its failures. This throws them, in words for the person at the form. */
export async function orThrow(request: Promise<{ error: AuthError | null }>, ownWords: Words = {}): Promise<void> {
  const { error } = await request;
  if (!error) return;
  const options = { cause: error };
  if (isAuthRetryableFetchError(error) && !error.status) {
    throw new Error("Kustomizer could not be reached. Check your connection, and try again.", options);
  }
  // One address's wait has the same code as the project's hourly cap. Only the wait's message names its seconds.
  const seconds = error.code === "over_email_send_rate_limit" && /(\d+) seconds?/.exec(error.message)?.[1];
  if (seconds) {
    const wait = counted(Math.max(1, Number(seconds)), "second");
    throw new Error(`We have just sent you an email. Wait ${wait} before asking for another.`, options);
  }
  const code = (error.status ?? 0) >= 500 ? "server_error" : (error.code ?? "");
  const words = { ...WORDS, ...ownWords }[code];
  if (words !== null)
    throw new (BEYOND_THE_PERSON.includes(code) ? NeedsSupport : Error)(words ?? error.message, options);
}
