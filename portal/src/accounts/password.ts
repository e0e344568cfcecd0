import { isAuthApiError, type User, type UserAttributes } from "@supabase/auth-js";
import { auth } from "../backend/auth.ts";
import { isUnanswered, orThrow, SAME_PASSWORD, type Words } from "./auth-failure.ts";
import { readUser } from "./read-user.ts";

const SAME_MOMENT_MS = 5000;
const NOT_CURRENT = "That is not your current password.";

/** The password that was last sent with no answer. If it has taken effect, the one before no longer works. */
let unanswered: string | undefined;

/** For a session that a mailed link began. Auth asks such a session for no other proof. */
export async function setPassword(user: User, password: string): Promise<void> {
  // Auth ends them with a new password, but this one may be the old one.
  await orThrow(auth.signOut({ scope: "others" }));
  await save(user.email ?? "", provenPassword(user, password), { same_password: null });
}

/**
 * Auth checks `current_password` only if it is set to, so signing in is the proof. That also gives the recent session
 * that its "Secure password change" asks for.
 */
export async function changePassword(current: string, password: string): Promise<void> {
  // The address may have changed since the page was read.
  const { email = "" } = await readUser();
  if (password === unanswered && (await hasTakenEffect(email, password))) return;
  await orThrow(auth.signInWithPassword({ email, password: current }), { invalid_credentials: NOT_CURRENT });
  if (password === current) throw new Error(SAME_PASSWORD);
  await save(email, { password, current_password: current });
}

/** In this one request, Auth also ends the other sessions and every link that it has mailed. */
async function save(email: string, attributes: UserAttributes & { password: string }, words?: Words): Promise<void> {
  try {
    await orThrow(auth.updateUser(attributes), words);
  } catch (error) {
    if (!isUnanswered(error)) throw error;
    unanswered = attributes.password;
    if (!(await hasTakenEffect(email, attributes.password))) throw error;
  }
  unanswered = undefined;
}

async function hasTakenEffect(email: string, password: string): Promise<boolean> {
  const { error } = await auth.signInWithPassword({ email, password });
  if (!error) unanswered = undefined;
  if (!error || (isAuthApiError(error) && error.code === "invalid_credentials")) return !error;
  throw new Error("We could not tell whether your password was changed. Check your connection, and save it again.");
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
  if (!isJustConfirmed(user) || isReplaced) return;
  // The capital and the hyphens satisfy any password rules that the project has.
  await orThrow(auth.updateUser(provenPassword(user, `K${crypto.randomUUID()}`)));
}

/** Whoever registers an address can write its metadata too, but cannot know when it will be confirmed. */
function provenPassword(user: User, password: string): UserAttributes & { password: string } {
  return { password, data: { password_set_after: confirmedAt(user) } };
}

function confirmedAt(user: User): number {
  return Date.parse(user.email_confirmed_at ?? "");
}
