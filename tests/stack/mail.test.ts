import nodemailer from "nodemailer";
import { expect, test } from "vitest";
import { authTemplates } from "../../local/mailbox/auth-templates.ts";
import { publicClient, tokenHashIn } from "../../local/seed/accounts.ts";
import { asDefaultLink, authLinkTo, createUser, mailTo, signIn } from "../support/accounts.ts";
import { sql, stack } from "../support/stack.ts";
import { uniqueEmail } from "../support/unique.ts";

async function followNewestLink(email: string, type: Parameters<typeof asDefaultLink>[1]) {
  const link = asDefaultLink(await authLinkTo(email), type);
  return new URL((await fetch(link, { redirect: "manual" })).headers.get("location"));
}

test("nobody signs in until they follow the confirmation link, which leads on to the portal", async () => {
  const { auth } = publicClient(stack);
  const account = { email: uniqueEmail(), password: "a long password" };
  const emailRedirectTo = `${stack.url}/app/dashboard?onboarding=shopify`;
  expect((await auth.signUp({ ...account, options: { emailRedirectTo } })).data.session).toBeNull();
  expect((await auth.signInWithPassword(account)).error?.code).toBe("email_not_confirmed");

  expect((await followNewestLink(account.email, "signup")).href).toContain(`${emailRedirectTo}#access_token=`);
  expect((await auth.signInWithPassword(account)).error).toBeNull();
});

test("recovery and sign-in mails work, however quickly they are asked for", async () => {
  const { auth } = publicClient(stack);
  const { email, id } = await createUser();
  for (let attempt = 0; attempt < 3; attempt++) expect((await auth.resetPasswordForEmail(email)).error).toBeNull();
  expect((await followNewestLink(email, "recovery")).hash).toContain("type=recovery");

  await auth.signInWithOtp({ email });
  const token_hash = tokenHashIn(await authLinkTo(email));
  expect((await auth.verifyOtp({ token_hash, type: "email" })).data.user?.id).toBe(id);
});

test("Auth sends each of our templates, filled in, with one link that leads to the portal", async () => {
  const user = await createUser();
  const { auth } = await signIn(user);
  const email = uniqueEmail();
  await auth.signInWithOtp({ email: user.email });
  await auth.resetPasswordForEmail(user.email);
  await auth.updateUser({ email });

  const mails = [...(await mailTo(user.email)).reverse(), ...(await mailTo(email))];
  const subjects = Object.values(authTemplates()).map(({ subject }) => subject);
  expect(mails.map(({ subject }) => subject)).toEqual([...subjects, subjects.at(-1)]);
  for (const { text, html, links } of mails) {
    expect(text).toContain("Kustomizer");
    expect(text).toContain(user.email);
    expect(html).not.toMatch(/\{\{|\/auth\/v1/);
    expect(links.map((link) => link.split("#token_hash=")[0])).toEqual([stack.url]);
  }
  expect(new Set(mails.flatMap(({ links }) => links)).size).toBe(mails.length);
});

test("a new address is confirmed by opening its sign-in mail, not by being sent one", async () => {
  const email = uniqueEmail();
  const confirmed = () =>
    sql`select email_confirmed_at is not null as confirmed from auth.users where email = ${email}`;
  await publicClient(stack).auth.signInWithOtp({ email });
  expect(await confirmed()).toEqual([{ confirmed: false }]);
  expect((await followNewestLink(email, "magiclink")).hash).toContain("access_token=");
  expect(await confirmed()).toEqual([{ confirmed: true }]);
});

test("mail sent by SMTP arrives, and the page shows its markup as text", async () => {
  const to = uniqueEmail();
  const mail = { to, subject: "Café <b>news</b>", text: "<script>1</script> See https://brand.example/a?b=1." };
  await nodemailer.createTransport(stack.env.SMTP_URL).sendMail({ from: stack.env.MAIL_FROM, ...mail });
  expect(await mailTo(to.toUpperCase())).toMatchObject([
    { subject: mail.subject, links: ["https://brand.example/a?b=1"] },
  ]);

  const page = await (await fetch(`${stack.url}/mailbox?to=${to}`)).text();
  expect(page).toContain("Café &lt;b&gt;news&lt;/b&gt;");
  expect(page).not.toContain("<script>");
});
