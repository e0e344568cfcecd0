import { afterAll, expect, test } from "vitest";
import { createUser } from "../support/accounts.ts";
import { checkAppearance, openPage, openPageAs } from "../support/browser.ts";
import { startPrivateStack } from "../support/private-stack.ts";
import { uniqueEmail } from "../support/unique.ts";
import { press, see } from "./journeys.ts";

const LINKS = {
  SUPPORT_URL: "https://help.portal.example/",
  TERMS_URL: "https://portal.example/terms",
  PRIVACY_URL: "https://portal.example/privacy",
};
const own = await startPrivateStack(LINKS);
afterAll(own.stop);

// Local Auth has no SMTP server and no limits, so hosted Auth's answers are played in its place.
const LIMIT = "over_email_send_rate_limit";
const FAILURES = [
  [500, "unexpected_failure", "Error sending confirmation email", /^We could not send the email/, 1],
  [429, LIMIT, "email rate limit exceeded", /^No email was sent: .* limit of emails for this hour/, 1],
  [429, LIMIT, "For security purposes, you can only request this after 42 seconds.", /just sent .* 42 seconds/, 0],
  [400, "email_address_not_authorized", "Email address not authorized", /^We could not send the email/, 1],
] as const;

test.each([
  ["/sign-up", "otp", "Create account"],
  ["/reset-password", "recover", "Send the link"],
  ["/app/account", "user", "Send the links"],
])("%s says why no mail was sent, and offers support if the fault is ours", async (path, endpoint, button) => {
  const isSignedIn = path === "/app/account";
  const page = isSignedIn
    ? await openPageAs(await createUser({ on: own.info }), path, own.info.url)
    : await openPage(path, own.info.url);
  if (isSignedIn) await press(page, "Change address");
  await page.getByRole("textbox", { name: /email/i }).fill(uniqueEmail());
  for (const [status, error_code, msg, words, supportLinks] of FAILURES) {
    await page.route(`**/auth/v1/${endpoint}?*`, (route) => route.fulfill({ status, json: { error_code, msg } }));
    await press(page, button);
    await see(page, words);
    expect(await page.getByRole("link", { name: "Contact support" }).count(), msg).toBe(supportLinks);
  }
  await checkAppearance(page, `mail-failure-${endpoint}`);

  await page.route(`**/auth/v1/${endpoint}?*`, (route) => route.abort());
  await press(page, button);
  await see(page, /Check your connection/);
});

test("signing up mentions the terms and the privacy policy, where there are any", async () => {
  const page = await openPage("/sign-up", own.info.url);
  const agreement = page.getByText("By creating an account, you agree to our Terms and Privacy Policy.");
  expect(await agreement.getByRole("link", { name: "Terms" }).getAttribute("href")).toBe(LINKS.TERMS_URL);
  expect(await agreement.getByRole("link", { name: "Privacy" }).getAttribute("href")).toBe(LINKS.PRIVACY_URL);

  const bare = await openPage("/sign-up");
  await see(bare, "Create your account");
  expect(await bare.getByText("By creating an account").count()).toBe(0);
});
