import { expect, test } from "vitest";
import { publicClient } from "../../local/seed/accounts.ts";
import { createUser, mailTo } from "../support/accounts.ts";
import { checkAppearance, openPage, openPageAs, signIn } from "../support/browser.ts";
import { sql, stack } from "../support/stack.ts";
import { uniqueEmail, uniqueName } from "../support/unique.ts";
import { addressOf, choosePassword, follow, press, requestLink, see, signUp } from "./journeys.ts";

async function canSignIn(email: string, password: string) {
  return (await publicClient(stack).auth.signInWithPassword({ email, password })).error === null;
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
  await phone.getByLabel("New password").fill("é".repeat(40));
  await see(phone, /^Too long/);
  await checkAppearance(phone, "choose-password");
  expect(await canSignIn(user.email, user.password)).toBe(true);
  const password = await choosePassword(phone);
  expect(addressOf(phone)).toBe("/app/content");
  expect(await canSignIn(user.email, user.password)).toBe(false);
  expect(await canSignIn(user.email, password)).toBe(true);

  await page.goto(link);
  await see(page, "This link no longer works");
  await checkAppearance(page, "spent-link");
});

test.each(["their own sign-up's link", "the link that the stranger had sent"])(
  "a stranger's password for an address stops working once its owner opens %s",
  async (which) => {
    const stranger = { email: uniqueEmail(), password: uniqueName("password") };
    expect((await publicClient(stack).auth.signUp(stranger)).error).toBeNull();
    const [strangersMail] = await mailTo(stranger.email);
    const page = await openPage("/sign-up");
    const isOwn = which.startsWith("their own");
    await page.goto(isOwn ? await requestLink(page, stranger.email, "Create account") : strangersMail.links[0]);
    await see(page, "Choose a password");
    await expect.poll(() => canSignIn(stranger.email, stranger.password)).toBe(false);

    const password = await choosePassword(page);
    expect(addressOf(page)).toBe("/app/dashboard?onboarding=shopify");
    expect(await canSignIn(stranger.email, password)).toBe(true);
  },
);

test("a link from the recommended template outlives a mail scanner, and works once", async () => {
  const stranger = { email: uniqueEmail(), password: uniqueName("password") };
  await publicClient(stack).auth.signUp(stranger);
  const page = await openPage("/sign-up");
  const { searchParams } = new URL(await requestLink(page, stranger.email, "Create account"));
  const link = `${searchParams.get("redirect_to")}#token_hash=${searchParams.get("token")}`;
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

test("going back to a confirmation link leaves the chosen password alone", async () => {
  const email = uniqueEmail();
  const page = await openPage("/sign-up");
  const link = await requestLink(page, email, "Create account");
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
  const [page, elsewhere, choosing] = [
    await openPageAs(user),
    await openPageAs(user, "/app/stores"),
    await openPageAs(user),
  ];
  await see(elsewhere, "Connect your first store");
  await choosing.goto("/choose-password");
  await choosing.getByLabel("New password").fill(uniqueName("password"));
  await page.goto("/choose-password");
  const password = await choosePassword(page);
  await see(page, "Connect your first store");

  await press(elsewhere, "Refresh linked stores");
  await elsewhere.getByRole("heading", { name: "Sign in" }).waitFor();
  await signIn(elsewhere, { ...user, password });
  await see(elsewhere, "Connect your first store");
  expect(addressOf(elsewhere)).toBe("/app/stores");

  await press(choosing, "Save password");
  await see(choosing, "Sign in instead");
  expect(await canSignIn(user.email, password)).toBe(true);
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
