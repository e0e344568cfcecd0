import type { User, UserAttributes } from "@supabase/auth-js";
import { auth } from "../backend/auth.ts";
import { orThrow, type Words } from "./auth-failure.ts";

const SAME_MOMENT_MS = 5000;

/** For a session that a mailed link began. Auth asks such a session for no other proof. */
export function setPassword(user: User, password: string): Promise<void> {
  // Whoever registers an address can write its metadata too, but cannot know when it will be confirmed.
  return save({ password, data: { password_set_after: confirmedAt(user) } }, { same_password: null });
}

/**
 * Auth checks `current_password` only if it is set to, so signing in is the proof. That also gives the recent session
 * that its "Secure password change" asks for.
 */
export async function changePassword(email: string, current: string, password: string): Promise<void> {
  await orThrow(auth.signInWithPassword({ email, password: current }), {
    invalid_credentials: "That is not your current password.",
  });
  await save({ password, current_password: current });
}

async function save(attributes: UserAttributes, words?: Words): Promise<void> {
  await orThrow(auth.updateUser(attributes), words);
  await orThrow(auth.signOut({ scope: "others" }));
}

/** Whether the latest sign-in was the one that confirmed the address. */
export function isJustConfirmed(user: User): boolean {
  return Math.abs(Date.parse(user.last_sign_in_at ?? "") - confirmedAt(user)) < SAME_MOMENT_MS;
}

/**
 * A password from before the address was confirmed may be a stranger's, and has just begun to work. It goes at once,
 * in case the user leaves without choosing their own.
 */
export async function discardUnprovenPassword(user: User): Promise<void> {
  // The link's address may be loaded again from the browser's history.
  const isReplaced = user.user_metadata.password_set_after === confirmedAt(user);
  // The capital and the hyphens satisfy any password rules that the project has.
  if (isJustConfirmed(user) && !isReplaced) await setPassword(user, `K${crypto.randomUUID()}`);
}

function confirmedAt(user: User): number {
  return Date.parse(user.email_confirmed_at ?? "");
}
