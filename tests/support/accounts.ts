import type { StackInfo } from "../../local/data-directory/find-stack.ts";
import { withConnection } from "../../local/database/postgres.ts";
import { createAccount, publicClient, readMailbox, tokenHashIn } from "../../local/seed/accounts.ts";
import { sql, stack } from "./stack.ts";
import { uniqueEmail, uniqueName } from "./unique.ts";

/** A signed-in user, made through Auth and the mailbox: `{ id, email, password, token }`. */
export async function createUser(options: { email?: string; confirmed?: boolean; on?: StackInfo } = {}) {
  const { email = uniqueEmail(), confirmed = true, on = stack } = options;
  const user = await createAccount(on, email, uniqueName("password"));
  if (!confirmed) {
    // Auth gives no token before confirmation, so the confirmation is taken back afterwards.
    await withConnection(on.db_url, (database) =>
      database.query("update auth.users set email_confirmed_at = null where id = $1", [user.id]),
    );
  }
  return user;
}

/** Newest first. */
export function mailTo(email: string, on: StackInfo = stack) {
  return readMailbox(on, email);
}

export type User = Awaited<ReturnType<typeof createUser>>;

/** A session of its own, as on another device. */
export async function signIn(user: User) {
  const { auth } = publicClient(stack);
  const { data, error } = await auth.signInWithPassword(user);
  if (error) throw error;
  return { auth, token: data.session.access_token };
}

/** The link in the newest of Auth's mails to an address. */
export async function authLinkTo(email: string) {
  return (await mailTo(email)).flatMap((mail) => mail.links).find(tokenHashIn) as string;
}

/** What Auth's default templates would have sent in place of one of our links. Opening it uses it up. */
export function asDefaultLink(link: string, type: "signup" | "magiclink" | "recovery" | "email_change") {
  const query = new URLSearchParams({ token: tokenHashIn(link), type, redirect_to: link.split("#")[0] });
  return `${stack.url}/auth/v1/verify?${query}`;
}

export async function openAddressChangeLink(mailbox: string) {
  const token_hash = tokenHashIn(await authLinkTo(mailbox));
  return publicClient(stack).auth.verifyOtp({ type: "email_change", token_hash });
}

/** Changes `user.email` through Auth and both mailboxes. Resolves to the address that they gave up. */
export async function moveAddress(user: User, email = uniqueEmail("moved")) {
  const former = user.email;
  const { error } = await (await signIn(user)).auth.updateUser({ email });
  if (error) throw error;
  for (const mailbox of [former, email]) await openAddressChangeLink(mailbox);
  user.email = email;
  user.token = (await signIn(user)).token;
  return former;
}

// Local Auth has no admin API. These two write what hosted Auth's does.
export function deleteAccount(user: User) {
  return sql`delete from auth.users where id = ${user.id}`;
}

export function ban(user: User, until = "2999-01-01") {
  return sql`update auth.users set banned_until = ${until} where id = ${user.id}`;
}
