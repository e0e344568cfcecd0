import { describe, expect, test } from "vitest";
import { publicClient, tokenHashIn } from "../../local/seed/accounts.ts";
import { authLinkTo, createUser, moveAddress, openAddressChangeLink, signIn, type User } from "../support/accounts.ts";
import { call } from "../support/call.ts";
import { sql, stack } from "../support/stack.ts";
import { uniqueEmail, uniqueName } from "../support/unique.ts";

const EXPIRED = "otp_expired";

/** Resolves to a way of opening the link. */
async function askForReset({ email }: User) {
  await publicClient(stack).auth.resetPasswordForEmail(email);
  const token_hash = tokenHashIn(await authLinkTo(email));
  return async () => (await publicClient(stack).auth.verifyOtp({ type: "recovery", token_hash })).error?.code;
}

async function askToMove(user: User) {
  const email = uniqueEmail("next");
  const { auth } = await signIn(user);
  await auth.updateUser({ email });
  return { auth, email };
}

const open = async (mailbox: string) => (await openAddressChangeLink(mailbox)).error?.code;
const cancel = async (user: User, new_email: string) =>
  (await call("account_email_change_cancel", { new_email }, { user })).body;

/** Hosted Auth finds a link by its row in this table, which the local one does not write. */
async function asHostedAuthWould({ id }: User, types: string[]) {
  await sql`insert into auth.one_time_tokens (user_id, token_type) select ${id}, unnest(${types}::text[])`;
  return async () =>
    (await sql`select token_type from auth.one_time_tokens where user_id = ${id}`).map((row) => row.token_type);
}

describe("a change of address", () => {
  test("ends a reset link that the old mailbox has", async () => {
    const user = await createUser();
    const openReset = await askForReset(user);
    await moveAddress(user);
    expect(await openReset()).toBe(EXPIRED);
    expect(await (await askForReset(user))()).toBeUndefined();
  });

  test("by the operator ends every link, and nobody else's", async () => {
    const [user, other] = [await createUser(), await createUser()];
    const [openReset, openOthers] = [await askForReset(user), await askForReset(other)];
    const { email } = await askToMove(user);
    await sql`update auth.users set email = ${uniqueEmail()} where id = ${user.id}`;
    expect([await openReset(), await open(email), await openOthers()]).toEqual([EXPIRED, EXPIRED, undefined]);
    for (const type of ["recovery", "email", "email_change"] as const) {
      expect((await publicClient(stack).auth.verifyOtp({ type, token_hash: "" })).error).not.toBeNull();
    }
  });

  test("ends hosted Auth's own record of the links, which a new hash of the same password does not", async () => {
    const user = await createUser();
    const left = await asHostedAuthWould(user, ["recovery_token"]);
    await sql`update auth.users set encrypted_password = 'hashed again at sign-in' where id = ${user.id}`;
    expect(await left()).toEqual(["recovery_token"]);
    await sql`update auth.users set email = ${uniqueEmail()} where id = ${user.id}`;
    expect(await left()).toEqual([]);
  });
});

test("a new password ends a waiting change of address and the other sessions, in the one request", async () => {
  const user = await createUser();
  const { auth, email } = await askToMove(user);
  expect(await open(email)).toBeUndefined();
  await auth.updateUser({ password: uniqueName("password") });
  expect(await open(user.email)).toBe(EXPIRED);
  expect((await call("account_get", {}, { user })).status).toBe(401);
  expect((await auth.getUser()).data.user.email).toBe(user.email);
});

describe("cancelling a change of address", () => {
  test("ends its links, half opened or not, and no other link", async () => {
    const user = await createUser();
    const openReset = await askForReset(user);
    const { auth, email } = await askToMove(user);
    const left = await asHostedAuthWould(user, [
      "recovery_token",
      "email_change_token_new",
      "email_change_token_current",
    ]);
    await open(email);
    expect(await cancel(user, email.toUpperCase())).toMatchObject({ cancelled: true, email: user.email });
    expect(await open(user.email)).toBe(EXPIRED);
    expect((await auth.getUser()).data.user.new_email).toBeFalsy();
    expect(await left()).toEqual(["recovery_token"]);
    expect(await openReset()).toBeUndefined();
    expect(await cancel(user, email)).toMatchObject({ cancelled: false, email: user.email });
  });

  test("leaves a later change alone, and somebody else's, and says if it is too late", async () => {
    const user = await createUser();
    const [earlier, { email }] = [await askToMove(user), await askToMove(user)];
    expect((await cancel(user, earlier.email)).cancelled).toBe(false);
    expect((await cancel(await createUser(), email)).cancelled).toBe(false);
    for (const mailbox of [user.email, email]) expect(await open(mailbox)).toBeUndefined();
    expect(await cancel(user, email)).toMatchObject({ cancelled: false, email });
  });
});
