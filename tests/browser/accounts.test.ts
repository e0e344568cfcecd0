import { expect, test } from "vitest";
import { publicClient } from "../../local/seed/accounts.ts";
import { asDefaultLink, authLinkTo, createUser, signIn as signInElsewhere } from "../support/accounts.ts";
import { checkAppearance, openPage, openPageAs, signIn } from "../support/browser.ts";
import { sql, stack } from "../support/stack.ts";
import { uniqueEmail, uniqueName } from "../support/unique.ts";
import { addressOf, choosePassword, follow, press, requestLink, see, signUp } from "./journeys.ts";

async function canSignIn(email: string, password: string) {
  return (await publicClient(stack).auth.signInWithPassword({ email, password })).error === null;
}

async function openResetLink(email: string) {
  const page = await openPage("/reset-password");
  await page.goto(await requestLink(page, email, "Send the link"));
  await press(page, "Continue");
  await see(page, "Choose a password");
  return page;
}

test("a wrong password is explained, the right one resumes the page, and signing out ends it in every tab", async () => {
  const user = await createUser();
  const page = await openPage("/app/stores?search=x");
  await page.getByLabel("Email").fill(user.email);
  await page.getByLabel("Password").fill("not the password");
  await page.keyboard.press("Enter");
  await see(page, /do not match/);
  await checkAppearance(page, "sign-in");

  await signIn(page, { ...user, email: ` ${user.email.toUpperCase()} ` });
  await see(page, "Connect your first store");
  expect(addressOf(page)).toBe("/app/stores?search=x");

  const tab = await page.context().newPage();
  await tab.goto("/app/nowhere");
  await see(tab, "Page not found");
  await checkAppearance(tab, "not-found");
  await press(tab, "Sign out");
  await see(tab, "You have signed out.");
  await page.getByRole("heading", { name: "Sign in" }).waitFor();
});

test("signing in never leads to another site", async () => {
  const next = `${stack.env.SHOPIFY_ORIGIN_OVERRIDE}/app`;
  const page = await openPageAs(await createUser(), `/sign-in?${new URLSearchParams({ next })}`);
  expect(addressOf(page)).toBe("/app/dashboard");
});

test("a password is reset by a link that works once, in any browser", async () => {
  const user = await createUser();
  await sql`update auth.users set email_confirmed_at = now() - interval '1 day' where id = ${user.id}`;
  const page = await openPage("/app/content");
  await follow(page, "Forgot your password?");
  const link = await requestLink(page, user.email, "Send the link");
  await checkAppearance(page, "check-email");

  const phone = await openPage(link);
  await press(phone, "Continue");
  await see(phone, "Choose a password");
  await phone.reload();
  await phone.getByLabel("New password").fill("é".repeat(40));
  await see(phone, /^Too long/);
  await checkAppearance(phone, "choose-password");
  expect(await canSignIn(user.email, user.password)).toBe(true);
  const password = await choosePassword(phone);
  expect(addressOf(phone)).toBe("/app/content");
  expect(await canSignIn(user.email, user.password)).toBe(false);
  expect(await canSignIn(user.email, password)).toBe(true);

  await page.goto(link);
  await press(page, "Continue");
  await see(page, "This link no longer works");
  await checkAppearance(page, "spent-link");
});

test.each(["their own sign-up's link", "the link that the stranger had sent"])(
  "a stranger's password for an address stops working once its owner opens %s",
  async (which) => {
    const stranger = { email: uniqueEmail(), password: uniqueName("password") };
    expect((await publicClient(stack).auth.signUp(stranger)).error).toBeNull();
    const strangersLink = await authLinkTo(stranger.email);
    const page = await openPage("/sign-up");
    const isOwn = which.startsWith("their own");
    await page.goto(isOwn ? await requestLink(page, stranger.email, "Create account") : strangersLink);
    await press(page, "Continue");
    await see(page, "Choose a password");
    await expect.poll(() => canSignIn(stranger.email, stranger.password)).toBe(false);

    const password = await choosePassword(page);
    expect(addressOf(page)).toBe("/app/dashboard?onboarding=shopify");
    expect(await canSignIn(stranger.email, password)).toBe(true);
  },
);

test("a mailed link outlives a mail scanner, and works once", async () => {
  const stranger = { email: uniqueEmail(), password: uniqueName("password") };
  await publicClient(stack).auth.signUp(stranger);
  const page = await openPage("/sign-up");
  const link = await requestLink(page, stranger.email, "Create account");
  const scanner = await openPage(link);
  await checkAppearance(scanner, "confirm-address");
  expect(await canSignIn(stranger.email, stranger.password)).toBe(false);

  await page.goto(link);
  await press(page, "Continue");
  const password = await choosePassword(page);
  expect(addressOf(page)).toBe("/app/dashboard?onboarding=shopify");
  expect([await canSignIn(stranger.email, password), await canSignIn(stranger.email, stranger.password)]).toEqual([
    true,
    false,
  ]);

  await press(scanner, "Continue");
  await see(scanner, "This link no longer works");
});

test("going back to a link from Auth's default template leaves the chosen password alone", async () => {
  const email = uniqueEmail();
  const page = await openPage("/sign-up");
  const link = asDefaultLink(await requestLink(page, email, "Create account"), "magiclink");
  const landing = (await fetch(link, { redirect: "manual" })).headers.get("location") as string;
  await page.goto(landing);
  const password = await choosePassword(page);

  const methods: string[] = [];
  page.on("request", (request) => methods.push(request.method()));
  await page.goto(landing, { waitUntil: "networkidle" });
  await see(page, "Choose a password");
  expect(methods).not.toContain("PUT");
  expect(await canSignIn(email, password)).toBe(true);
});

test("choosing a password keeps this session, and sends a tab with another one to sign in", async () => {
  const user = await createUser();
  const elsewhere = await openPageAs(user, "/app/stores");
  await see(elsewhere, "Connect your first store");
  const choosing = await openResetLink(user.email);
  await choosing.getByLabel("New password").fill(uniqueName("password"));
  const page = await openResetLink(user.email);
  const password = await choosePassword(page);
  await see(page, "Connect your first store");

  await press(elsewhere, "Refresh linked stores");
  await see(elsewhere, /^Your session has expired, or you were signed out/);
  await signIn(elsewhere, { ...user, password });
  await see(elsewhere, "Connect your first store");
  expect(addressOf(elsewhere)).toBe("/app/stores");

  await press(choosing, "Save password");
  await see(choosing, "Sign in instead");
  expect(await canSignIn(user.email, password)).toBe(true);
});

test("being signed in is not enough to choose a password, and a link's proof is good for one", async () => {
  const user = await createUser();
  const page = await openPageAs(user);
  const madeUp = "access_token=a.b.c&refresh_token=d&expires_in=3600&token_type=bearer";
  for (const [path, title] of [
    ["/choose-password", "Choosing a password needs a link"],
    [`/#${madeUp}`, "This link no longer works"],
    ["/choose-password#access_token=alone", "This link no longer works"],
  ]) {
    await page.goto("/app/stores");
    await page.goto(path);
    await see(page, title);
    expect(await page.getByLabel("New password").count(), path).toBe(0);
  }

  const linked = await openResetLink(user.email);
  await choosePassword(linked);
  await linked.goto("/choose-password");
  await see(linked, "Choosing a password needs a link");
});

test("a link's proof lapses in a tab that was left open", async () => {
  const page = await openResetLink((await createUser()).email);
  await page.clock.setFixedTime(Date.now() + 31 * 60_000);
  await page.getByLabel("New password").press("a");
  await see(page, "This link no longer works");
});

test.each([
  ["/sign-up", "Create account"],
  [`/reset-password?${new URLSearchParams({ next: "/app/dashboard?onboarding=shopify" })}`, "Send the link"],
] as const)("somebody who has an account is not welcomed after a link from %s", async (path, button) => {
  const user = await createUser();
  await sql`update auth.users set email_confirmed_at = now() - interval '1 day' where id = ${user.id}`;
  const page = await openPage(path);
  await page.goto(await requestLink(page, user.email, button));
  await press(page, "Continue");
  await choosePassword(page);
  await see(page, "Your password is saved.");
  await see(page, "Connect your first store");
  expect(await page.getByText("Welcome").count()).toBe(0);
});

test("a session that expired while the browser was closed is explained, and a visitor is told nothing", async () => {
  const user = await createUser();
  const page = await openPage("/app/stores");
  await see(page, "Forgot your password?");
  expect(await page.locator(".notice").count()).toBe(0);
  await signIn(page, user);
  await page.goto("about:blank");
  await (await signInElsewhere(user)).auth.signOut();
  await page.clock.setFixedTime(Date.now() + 86_400_000);
  await page.goto("/app/stores");
  await see(page, /^Your session has expired/);
  await checkAppearance(page, "session-ended");
});

test("signing out works while Auth cannot be reached", async () => {
  const page = await openPageAs(await createUser());
  await page.route("**/auth/v1/**", (route) => route.abort());
  await press(page, "Sign out");
  await page.getByRole("heading", { name: "Sign in" }).waitFor();
});

test("an invitation's link is resumed after signing up", async () => {
  const invitation = `/invite/${uniqueName("token")}`;
  const page = await openPage(`/sign-in?${new URLSearchParams({ next: invitation })}`);
  await follow(page, "Create an account");
  await see(page, "Create your account");
  await see(page, "You have an invitation");
  expect(addressOf(await signUp(page, uniqueEmail()))).toBe(invitation);
});
