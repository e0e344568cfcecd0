// What came of a mailed link. It is kept in the history entry, so it outlasts a reload, and no address can claim it.
import { auth } from "../backend/auth.ts";
import { spentLink, type UnspentLink } from "../backend/mailed-link.ts";
import { orThrow } from "./auth-failure.ts";

/** A change of address is halfway once one of its two links is used. */
export type LinkOutcome = { status: "accepted"; userId: string; at: number } | { status: "halfway" | "refused" };

const PROOF_LASTS_MS = 30 * 60_000;

export function linkOutcome(): LinkOutcome | undefined {
  return history.state?.mailedLink;
}

/** Whether this page was opened, not long ago, from the user's mailbox. */
export function isProvenByLink(userId: string): boolean {
  const outcome = linkOutcome();
  return outcome?.status === "accepted" && outcome.userId === userId && Date.now() - outcome.at < PROOF_LASTS_MS;
}

export async function spendLink(link: UnspentLink): Promise<void> {
  const verifying = auth.verifyOtp(link);
  await orThrow(verifying, { otp_expired: null });
  const { data, error } = await verifying;
  keep(data.session ? accepted(data.session.user.id) : { status: error ? "refused" : "halfway" });
}

/** Settles once the outcome of a link that Auth itself used up is kept, if this page was loaded by one. */
export const arrival: Promise<void> = auth.getSession().then(({ data: { session } }) => {
  const { accessToken, isHalfway, isRefused } = spentLink;
  // With a made-up token, the session is the one that the browser already had.
  if (session && session.access_token === accessToken) keep(accepted(session.user.id));
  else if (accessToken || isRefused) keep({ status: "refused" });
  else if (isHalfway) keep({ status: "halfway" });
});

function accepted(userId: string): LinkOutcome {
  return { status: "accepted", userId, at: Date.now() };
}

function keep(outcome: LinkOutcome): void {
  history.replaceState({ mailedLink: outcome }, "", location.pathname + location.search);
}
