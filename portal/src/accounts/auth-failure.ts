import { type AuthError, isAuthRetryableFetchError } from "@supabase/auth-js";

const MESSAGES: Record<string, string> = {
  invalid_credentials: "That email and password do not match. Check both, or reset your password.",
  email_not_confirmed: "This address is not confirmed yet. Open the link that we sent, or sign up again for a new one.",
  over_email_send_rate_limit: "We have just sent you an email. Wait a minute before asking for another.",
  over_request_rate_limit: "There have been too many attempts. Wait a few minutes, and try again.",
};

/** Auth returns its failures. This throws them, in words for the person at the form. */
export async function orThrow(
  request: Promise<{ error: AuthError | null }>,
  { except }: { except?: string } = {},
): Promise<void> {
  const { error } = await request;
  if (!error || (except && error.code === except)) return;
  const message = isAuthRetryableFetchError(error)
    ? "Kustomizer could not be reached. Check your connection, and try again."
    : (MESSAGES[error.code ?? ""] ?? error.message);
  throw new Error(message, { cause: error });
}
