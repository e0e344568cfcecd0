import type { User } from "@supabase/auth-js";
import { auth } from "../backend/auth.ts";
import { orThrow } from "./auth-failure.ts";

export const MIN_PASSWORD_LENGTH = 8;
/** Auth hashes with bcrypt, which reads no further. */
export const MAX_PASSWORD_BYTES = 72;

const SAME_MOMENT_MS = 5000;

export async function setPassword(user: User, password: string): Promise<void> {
  // Whoever registers an address can write its metadata too, but cannot know when it will be confirmed.
  const data = { password_set_after: confirmedAt(user) };
  await orThrow(auth.updateUser({ password, data }), { except: "same_password" });
  await orThrow(auth.signOut({ scope: "others" }));
}

/**
 * A password from before the address was confirmed may be a stranger's, and has just begun to work. It goes at once,
 * in case the user leaves without choosing their own.
 */
export async function discardUnprovenPassword(user: User): Promise<void> {
  const isJustConfirmed = Math.abs(Date.parse(user.last_sign_in_at ?? "") - confirmedAt(user)) < SAME_MOMENT_MS;
  // The link's address may be loaded again from the browser's history.
  const isReplaced = user.user_metadata.password_set_after === confirmedAt(user);
  // The capital and the hyphens satisfy any password rules that the project has.
  if (isJustConfirmed && !isReplaced) await setPassword(user, `K${crypto.randomUUID()}`);
}

function confirmedAt(user: User): number {
  return Date.parse(user.email_confirmed_at ?? "");
}
