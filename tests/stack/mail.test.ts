import nodemailer from "nodemailer";
import { expect, test } from "vitest";
import { publicClient } from "../../local/seed/accounts.ts";
import { createUser, mailTo } from "../support/accounts.ts";
import { sql, stack } from "../support/stack.ts";
import { uniqueEmail } from "../support/unique.ts";

async function followNewestLink(email: string) {
  const [mail] = await mailTo(email);
  return new URL((await fetch(mail.links[0], { redirect: "manual" })).headers.get("location"));
}

test("nobody signs in until they follow the confirmation link, which leads on to the portal", async () => {
  const { auth } = publicClient(stack);
  const account = { email: uniqueEmail(), password: "a long password" };
  const emailRedirectTo = `${stack.url}/app/dashboard?onboarding=shopify`;
  expect((await auth.signUp({ ...account, options: { emailRedirectTo } })).data.session).toBeNull();
  expect((await auth.signInWithPassword(account)).error?.code).toBe("email_not_confirmed");

  expect((await followNewestLink(account.email)).href).toContain(`${emailRedirectTo}#access_token=`);
  expect((await auth.signInWithPassword(account)).error).toBeNull();
});

test("recovery and sign-in mails work, however quickly they are asked for", async () => {
  const { auth } = publicClient(stack);
  const { email, id } = await createUser();
  for (let attempt = 0; attempt < 3; attempt++) expect((await auth.resetPasswordForEmail(email)).error).toBeNull();
  expect((await followNewestLink(email)).hash).toContain("type=recovery");

  await auth.signInWithOtp({ email });
  const [{ text }] = await mailTo(email);
  const token = text.match(/\s(\d{6})\b/)[1];
  expect((await auth.verifyOtp({ email, token, type: "email" })).data.user?.id).toBe(id);
});

test("a new address is confirmed by opening its sign-in mail, not by being sent one", async () => {
  const email = uniqueEmail();
  const confirmed = () =>
    sql`select email_confirmed_at is not null as confirmed from auth.users where email = ${email}`;
  await publicClient(stack).auth.signInWithOtp({ email });
  expect(await confirmed()).toEqual([{ confirmed: false }]);
  expect((await followNewestLink(email)).hash).toContain("access_token=");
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
