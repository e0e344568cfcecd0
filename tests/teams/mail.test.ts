import { SMTPServer } from "smtp-server";
import { expect, onTestFinished, test } from "vitest";
import { LOOPBACK, listenOnLoopback } from "../../local/network/loopback.ts";
import { createUser, mailTo } from "../support/accounts.ts";
import { call } from "../support/call.ts";
import { functionLog, functionsWith, sql } from "../support/stack.ts";
import { accept, organizationTeam, outcome, storeTeam } from "../support/teams.ts";
import { uniqueEmail, uniqueName } from "../support/unique.ts";

/** Invites through a function process with other settings, checks that the link works, and returns `mail`. */
async function inviteWith(SMTP_URL: string | undefined) {
  const [agency, guest, origin] = await Promise.all([organizationTeam(), createUser(), functionsWith({ SMTP_URL })]);
  const request = { ...agency.key, email: guest.email, role: "reader" };
  const { body } = await call("invite_organization_user", request, { user: agency.owner, origin });
  expect(await outcome(accept(guest, body.token))).toBe("200");
  return body.mail;
}

test("the mail holds the link, and a store's name stays text on one line", async () => {
  const store = await storeTeam();
  const [email, other] = [`o'neil+${uniqueEmail()}`, uniqueEmail()];
  await sql`update stores set name = ${`<b>Café</b> 🛍\r\nBcc: ${other}`} where domain = ${store.domain}`;
  const { body } = await store.invite(store.owner, email, "admin");
  expect(body.mail).toBe("sent");
  const name = `<b>Café</b> 🛍 Bcc: ${other}`;
  expect(await mailTo(email)).toMatchObject([
    {
      subject: `You are invited to "${name}" on Kustomizer`,
      text: expect.stringContaining(
        `${store.owner.email} has invited you to the store "${name}" on Kustomizer, as an admin.`,
      ),
      html: "",
      links: [body.accept_url],
    },
  ]);
  expect(await mailTo(other)).toEqual([]);
});

test("with no SMTP_URL, the link is all there is", async () => {
  expect(await inviteWith(undefined)).toBe("not_configured");
});

test("when the mail server refuses our password, the link still works and the log says why", async () => {
  const [password, refusal] = [`${uniqueName("password")}@/`, uniqueName("refusal")];
  let received: string | undefined;
  const smtp = new SMTPServer({
    disabledCommands: ["STARTTLS"],
    disableReverseLookup: true,
    closeTimeout: 100,
    onAuth(auth, _, done) {
      received = auth.password;
      done(new Error(refusal));
    },
  });
  const port = await listenOnLoopback(smtp.server);
  onTestFinished(() => new Promise<void>((resolve) => smtp.close(resolve)));
  expect(await inviteWith(`smtp://us:${encodeURIComponent(password)}@${LOOPBACK}:${port}`)).toBe("failed");
  expect(received).toBe(password);
  await expect.poll(functionLog).toContain(refusal);
  expect(await functionLog()).not.toContain(password.slice(0, -2));
});

test("smtps reaches a host by its name, and sends nothing if the certificate is not trusted", async () => {
  const smtp = new SMTPServer({ secure: true, disableReverseLookup: true, closeTimeout: 100 });
  smtp.on("error", () => {});
  const port = await listenOnLoopback(smtp.server);
  onTestFinished(() => new Promise<void>((resolve) => smtp.close(resolve)));
  expect(await inviteWith(`smtps://localhost:${port}`)).toBe("failed");
  await expect.poll(functionLog).toMatch(/"event":"mail".*invalid peer certificate/);
});

test("a malformed SMTP_URL is named in the log, and not quoted", async () => {
  const password = uniqueName("password");
  expect(await inviteWith(`us:${password}`)).toBe("failed");
  await expect.poll(functionLog).toContain("The setting SMTP_URL must be");
  expect(await functionLog()).not.toContain(password);
});

test("one person sends 200 mails a day, and after that gets links alone", async () => {
  const agency = await organizationTeam();
  const email = uniqueEmail();
  const invite = async () => (await agency.invite(agency.owner, email)).body.mail;
  const allowance = `mail:${agency.owner.id}`;
  await sql`insert into internal.rate_limits values (${allowance}, 199, now() + interval '1 hour')`;
  expect([await invite(), await invite()]).toEqual(["sent", "limit_reached"]);
  expect(await mailTo(email)).toHaveLength(1);
  await sql`update internal.rate_limits set expires_at = now() where rate_key = ${allowance}`;
  expect(await invite()).toBe("sent");
});
