// What the account's pages say when an answer is lost, or when things have changed behind them.
import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { publicClient } from "../../local/seed/accounts.ts";
import { createUser, moveAddress, type User } from "../support/accounts.ts";
import { checkAppearance, openPage, openPageAs, signIn } from "../support/browser.ts";
import { call } from "../support/call.ts";
import { PAGE } from "../support/content.ts";
import { sql, stack } from "../support/stack.ts";
import { storeTeam } from "../support/teams.ts";
import { uniqueEmail, uniqueName } from "../support/unique.ts";
import { contentAddress, field } from "./content-steps.ts";
import { addressOf, openInAdmin, press, requestLink, see } from "./journeys.ts";

/** The new password reaches Auth, and its answer is lost. With `staysDown`, so is everything after it. */
async function loseAnswerToPassword(page: Page, { staysDown = false } = {}) {
  let isDown = false;
  await page.route("**/auth/v1/**", async (route) => {
    if (isDown) return route.abort();
    if (route.request().method() !== "PUT") return route.continue();
    await route.fetch();
    isDown = staysDown;
    await route.abort();
  });
}

async function expectOnly(password: string, user: User) {
  expect((await call("account_get", {}, { user })).status).toBe(401);
  expect((await publicClient(stack).auth.signInWithPassword({ ...user, password })).error).toBeNull();
}

test("a password whose answer is lost is not called unchanged, and saving it again finds out", async () => {
  const [user, password] = [await createUser(), uniqueName("password")];
  const page = await openPageAs(user, "/app/account");
  await press(page, "Change password");
  await page.getByLabel("Current password").fill(user.password);
  await page.getByLabel("New password").fill(password);
  await loseAnswerToPassword(page, { staysDown: true });
  await press(page, "Save password");
  await see(page, /^We could not tell whether your password was changed/);
  await expectOnly(password, user);

  await page.unrouteAll();
  await press(page, "Save password");
  await see(page, "Your password is changed.");
});

test("a chosen password whose answer is lost is said to be saved", async () => {
  const [user, password] = [await createUser(), uniqueName("password")];
  const page = await openPage("/reset-password");
  await sql`update auth.users set email_confirmed_at = now() - interval '1 day' where id = ${user.id}`;
  await page.goto(await requestLink(page, user.email, "Send the link"));
  await press(page, "Continue");
  await page.getByLabel("New password").fill(password);
  await loseAnswerToPassword(page);
  await press(page, "Save password");
  await see(page, "Your password is saved.");
  await expectOnly(password, user);
});

test("a change of address is cancelled, and one that has ended elsewhere is not sent again", async () => {
  const [user, email] = [await createUser(), uniqueEmail("new")];
  const page = await openPageAs(user, "/app/account");
  async function ask() {
    await press(page, "Change address");
    await page.getByLabel("New email address").fill(email);
    await press(page, "Send the links");
    await see(page, `Waiting to change to ${email}`);
  }
  await ask();
  await checkAppearance(page, "cancel-address");
  await press(page, "Cancel the change");
  await see(page, "The change is cancelled, and its links no longer work.");
  await page.getByText("Waiting to change").waitFor({ state: "hidden" });

  await ask();
  await call("account_email_change_cancel", { new_email: email }, { user });
  await press(page, "Send the links again");
  await see(page, `The change to ${email} was no longer waiting, so nothing was sent.`);

  await ask();
  await moveAddress(user, email);
  await press(page, "Cancel the change");
  await see(page, `It was too late to cancel: your address is now ${email}.`);
});

test("a visitor is not told that their account is deleted", async () => {
  const page = await openPage("/account-deleted");
  await page.getByRole("heading", { level: 1 }).waitFor();
  expect(await page.getByRole("main").innerText()).not.toContain("deleted");
});

test("the next person to sign in is not shown the last one's store", async () => {
  const { owner, shop } = await storeTeam();
  const page = await openPageAs(owner, `/app/team?store=${shop.domain}`);
  await press(page, "Sign out");
  await see(page, "You have signed out.");
  expect(page.url() + (await page.getByRole("main").innerText())).not.toContain(shop.domain);
  await signIn(page, await createUser());
  expect(addressOf(page)).toBe("/app/dashboard");
});

test.each(["portal", "admin"])(
  "a save after being removed says so in the %s, and keeps what was typed",
  async (host) => {
    const member = await createUser();
    const team = await storeTeam({ shop: { displayName: "Atelier", staff: [{ email: member.email }] } });
    await team.join("admin", member);
    const address = contentAddress(team.shop.domain, { type: PAGE, view: "new" });
    const inAdmin = host === "admin" ? await openInAdmin(team.shop, member.email) : undefined;
    await inAdmin?.page.waitForURL(/\/shopify\/dashboard/);
    await inAdmin?.page.goto(
      inAdmin.page.url().replace(/(\/apps\/[^/]+).*/, `$1${address.replace("/app", "/shopify")}`),
    );
    const page = inAdmin?.app ?? (await openPageAs(member, address));
    await field(page, "Title").fill("Typed in time");
    await team.remove(team.owner, member.email);
    await field(page, "Title").press("Enter");
    await see(page, "You are no longer on the team of Atelier");
    // The admin goes on to ask for its session, and must have the answer before they rejoin.
    if (inAdmin) await see(page, "You have no access yet");
    await checkAppearance(page, `removed-in-${host}`);

    await team.join("admin", member);
    await press(page, "Check again");
    expect(await field(page, "Title").inputValue()).toBe("Typed in time");
  },
);
