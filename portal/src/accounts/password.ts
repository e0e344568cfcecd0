import type { User } from "@supabase/supabase-js";
import { auth } from "../backend/auth.ts";
import { orThrow } from "./auth-failure.ts";

export const MIN_PASSWORD_LENGTH = 8;
/** Auth hashes with bcrypt, which reads no further. */
export const MAX_PASSWORD_BYTES = 72;

const SAME_MOMENT_MS = 5000;

export async function setPassword(password: string): Promise<void> {
  await orThrow(auth.updateUser({ password }), { except: "same_password" });
  await orThrow(auth.signOut({ scope: "others" }));
}

/**
 * A password from before the address was confirmed may be a stranger's, and has just begun to work. It goes at once,
 * in case the user leaves without choosing their own.
 */
export async function discardUnprovenPassword(user: User): Promise<void> {
  const sinceConfirmation = Date.parse(user.last_sign_in_at ?? "") - Date.parse(user.email_confirmed_at ?? "");
  // The capital and the hyphens satisfy any password rules that the project has.
  if (Math.abs(sinceConfirmation) < SAME_MOMENT_MS) await setPassword(`K${crypto.randomUUID()}`);
}
