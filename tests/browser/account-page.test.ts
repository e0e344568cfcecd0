import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { publicClient } from "../../local/seed/accounts.ts";
import { asDefaultLink, authLinkTo, createUser, signIn, type User } from "../support/accounts.ts";
import { checkAppearance, openPage, openPageAs } from "../support/browser.ts";
import { call } from "../support/call.ts";
import { stack } from "../support/stack.ts";
import { organizationTeam, storeTeam } from "../support/teams.ts";
import { uniqueEmail, uniqueName } from "../support/unique.ts";
import { addressOf, choosePassword, follow, press, see } from "./journeys.ts";

const ACCOUNT = "/app/account";

async function canSignIn(user: Pick<User, "email" | "password">) {
  return (await publicClient(stack).auth.signInWithPassword(user)).error === null;
}

async function isSignedIn(session: { token: string }) {
  return (await call("account_get", {}, { user: session })).status === 200;
}

async function askForAddress(page: Page, email: string) {
  await page.getByLabel("New email address").fill(email);
  await press(page, "Send the links");
}

test("the sidebar leads to the account, shows its name, and reads that once", async () => {
  const user = await createUser();
  const page = await openPageAs(user);
  await page.getByRole("link", { name: `Your account ${user.email}` }).click();
  await press(page, "Add your name");
  await page.getByRole("textbox", { name: "Name" }).fill("  ");
  await press(page, "Save");
  await see(page, "Must not be empty.");
  await page.getByRole("textbox", { name: "Name" }).fill("Ada Lovelace");
  await press(page, "Save");
  await page.getByRole("link", { name: "Ada Lovelace" }).waitFor();
  await checkAppearance(page, "account");

  await page.goto("/app/organizations");
  await page.getByRole("link", { name: "Ada Lovelace" }).waitFor();
  const requests: string[] = [];
  page.on("request", (request) => requests.push(request.url()));
  await follow(page, "Stores");
  await see(page, "Connect your first store");
  await Promise.all([page.waitForResponse(/owner_store_connections_get/), press(page, "Refresh linked stores")]);
  expect(requests.filter((url) => url.includes("account_get"))).toEqual([]);
});

test("an address changes once both links are used, and each link says what it did", async () => {
  const [user, other] = [await createUser(), await createUser()];
  const email = uniqueEmail("new");
  const page = await openPageAs(user, ACCOUNT);
  await press(page, "Change address");
  await askForAddress(page, user.email.toUpperCase());
  await see(page, "That is already your address.");
  await askForAddress(page, other.email);
  await see(page, "Another account already has that address.");
  await checkAppearance(page, "change-address");
  await askForAddress(page, email);
  await see(page, `Waiting to change to ${email}`);
  await checkAppearance(page, "pending-address");

  const replaced = await authLinkTo(email);
  await press(page, "Send the links again");
  await see(page, /^Sent\./);
  const [first, second] = [await authLinkTo(email), await authLinkTo(user.email)];
  const phone = await openPage("/sign-in");
  for (const [link, title] of [
    [replaced, "This link no longer works"],
    [first, "One more link to open"],
    [first, "This link no longer works"],
  ]) {
    await phone.goto(link);
    await press(phone, "Continue");
    await see(phone, title);
    await checkAppearance(phone, `address-${title.split(" ")[0]}`);
  }
  expect(await canSignIn(user)).toBe(true);

  await phone.goto(second);
  await press(phone, "Continue");
  await see(phone, "Your address is changed");
  await phone.reload();
  await see(phone, `From now on, sign in with ${email}. Your password is the same.`);
  expect([await canSignIn(user), await canSignIn({ ...user, email })]).toEqual([false, true]);

  await page.reload();
  await page.getByRole("link", { name: `Your account ${email}` }).waitFor();
  expect(await page.getByText("Waiting to change").count()).toBe(0);
});

test("the links of Auth's default template say the same, and none leads to choosing a password", async () => {
  const user = await createUser();
  const email = uniqueEmail("new");
  const page = await openPageAs(user, ACCOUNT);
  await press(page, "Change address");
  await askForAddress(page, email);
  await see(page, `Waiting to change to ${email}`);
  for (const [mailbox, title] of [
    [user.email, "One more link to open"],
    [user.email, "This link no longer works"],
    [email, "Your address is changed"],
  ]) {
    const tab = await page.context().newPage();
    await tab.goto(asDefaultLink(await authLinkTo(mailbox), "email_change"));
    await see(tab, title);
    expect(addressOf(tab)).toBe("/confirm-address");
  }
});

test("changing a password takes the current one, stays on the page, and ends the other sessions", async () => {
  const user = await createUser();
  const password = uniqueName("password");
  const page = await openPageAs(user, ACCOUNT);
  async function change(current: string, next: string) {
    await page.getByLabel("Current password").fill(current);
    await page.getByLabel("New password").fill(next);
    await press(page, "Save password");
  }
  await press(page, "Change password");
  await change("not the password", password);
  await see(page, "That is not your current password.");
  await checkAppearance(page, "change-password");
  await change(user.password, user.password);
  await see(page, /^That is already your password/);
  expect(await isSignedIn(user)).toBe(true);

  const saving = page.waitForRequest((request) => request.method() === "PUT");
  await change(user.password, password);
  // Hosted Auth refuses the change without it, when it is set to.
  expect((await saving).postDataJSON().current_password).toBe(user.password);
  await see(page, "Your password is changed.");
  expect([await canSignIn(user), await canSignIn({ ...user, password })]).toEqual([false, true]);
  expect(await isSignedIn(user)).toBe(false);
  await page.reload();
  await see(page, "Sign out everywhere");
  expect(addressOf(page)).toBe(ACCOUNT);
});

test("a password changed by a mailed link ends on the account again", async () => {
  const user = await createUser();
  const page = await openPageAs(user, ACCOUNT);
  await press(page, "Email me a link");
  await see(page, /^We sent a link to/);
  await page.goto(await authLinkTo(user.email));
  await press(page, "Continue");
  const password = await choosePassword(page);
  expect(addressOf(page)).toBe(ACCOUNT);
  expect(await canSignIn({ ...user, password })).toBe(true);
});

test("signing out everywhere ends every session, and says so only if it did", async () => {
  const user = await createUser();
  const phone = await signIn(user);
  const page = await openPageAs(user, ACCOUNT);
  await press(page, "Sign out everywhere");
  const confirm = page.getByRole("alertdialog").getByRole("button", { name: "Sign out everywhere" });
  await page.route("**/auth/v1/logout*", (route) => route.abort());
  await confirm.click();
  await see(page, /could not be reached/);
  expect(await isSignedIn(phone)).toBe(true);

  await page.unrouteAll();
  await confirm.click();
  await see(page, "You have signed out on all your devices.");
  expect([await isSignedIn(phone), await isSignedIn(user)]).toEqual([false, false]);
});

test("deleting an account asks for a hand-over, then for the address, and says that it is done", async () => {
  const store = await storeTeam();
  const { owner } = store;
  const agency = await organizationTeam({ owner });
  const page = await openPageAs(owner, ACCOUNT);
  await press(page, "Delete account");
  await see(page, "First, hand over what you own");
  await checkAppearance(page, "hand-over");
  const links = await page.getByRole("dialog").getByRole("link").all();
  expect(await Promise.all(links.map((link) => link.getAttribute("href")))).toEqual([
    `/app/team?store=${store.shop.domain}`,
    `/app/stores/${store.shop.domain}/connection`,
    `/app/organizations/${agency.slug}`,
  ]);
  await follow(page, "disconnect it");
  await page.getByRole("button", { name: "Disconnect" }).waitFor();
  await store.send("store_disconnect", owner);
  await agency.send("organization_delete", owner);

  await page.goto("/account-deleted");
  await press(page, "Delete account");
  await page.getByLabel("Type your email address").fill("yes");
  await press(page, "Delete my account");
  await see(page, "That is not this account's address.");
  await checkAppearance(page, "delete-account");
  expect(await canSignIn(owner)).toBe(true);

  const late = await organizationTeam({ owner, name: "Made meanwhile" });
  await page.getByLabel("Type your email address").fill(owner.email);
  await press(page, "Delete my account");
  await see(page, "Made meanwhile");
  await late.send("organization_delete", owner);

  await page.reload();
  await press(page, "Delete account");
  await page.getByLabel("Type your email address").fill(owner.email);
  await press(page, "Delete my account");
  await see(page, "Your account is deleted");
  await page.reload();
  await see(page, "Your account is deleted");
  await checkAppearance(page, "account-deleted");
  expect(await canSignIn(owner)).toBe(false);
});
