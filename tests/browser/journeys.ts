import type { Page } from "playwright-core";
import { authLinkTo } from "../support/accounts.ts";
import { openPage } from "../support/browser.ts";
import { shopify, stack } from "../support/stack.ts";
import { uniqueName } from "../support/unique.ts";

export function press(page: Page, name: string) {
  return page.getByRole("button", { name, exact: true }).click();
}

export function follow(page: Page, name: string) {
  return page.getByRole("link", { name, exact: true }).first().click();
}

export function see(page: Page, text: string | RegExp) {
  return page.getByText(text, { exact: true }).first().waitFor();
}

/** Picks from the menu of a member's row. */
export async function manage(page: Page, email: string, action: string) {
  await press(page, `Manage: ${email}`);
  await page.getByRole("menuitem", { name: action }).click();
}

/** The path and query. */
export function addressOf(page: Page) {
  return page.url().replace(stack.url, "");
}

/** Fills in the sign-up or reset page that is open, and returns the link that it mails. */
export async function requestLink(page: Page, email: string, button: "Create account" | "Send the link") {
  await page.getByRole("button", { name: button }).waitFor();
  await page.getByLabel("Email").fill(email);
  await press(page, button);
  await see(page, "Check your email");
  return authLinkTo(email);
}

export async function choosePassword(page: Page) {
  const password = uniqueName("password");
  await page.getByLabel("New password").fill(password);
  await press(page, "Save password");
  await page.waitForURL((url) => url.pathname !== "/choose-password");
  return password;
}

/** Signs up on the page that is open, and goes on in a new tab, as a mail program would. */
export async function signUp(page: Page, email: string) {
  const link = await requestLink(page, email, "Create account");
  const tab = await page.context().newPage();
  await tab.goto(link);
  await press(tab, "Continue");
  await choosePassword(tab);
  return tab;
}

/** From the simulator's App Store listing, through its consent page. */
export async function installFromListing(page: Page, shop: string) {
  await page.getByLabel("Shop name").fill(shop);
  await press(page, "Continue");
  await press(page, "Install");
}

/** Opens the app from the simulator's admin. The result acts on the frame, and pictures the page around it. */
export async function openInAdmin(shop, staffEmail?: string) {
  const page = await openPage(`/${shop.domain}/admin`, shopify.origin);
  if (staffEmail) await page.getByLabel("Staff member").selectOption({ label: staffEmail });
  await press(page, "Open app");
  await page.waitForSelector("iframe");
  // The frame is looked up at each use, so `app` outlives a reload of the admin.
  const app = new Proxy(page, {
    get(_, name) {
      const target = [page.frameLocator("iframe"), page.mainFrame().childFrames()[0] ?? {}, page].find(
        (t) => name in t,
      );
      const value = target?.[name];
      return typeof value === "function" ? value.bind(target) : value;
    },
  });
  return { page, app };
}
