import type { Page } from "playwright-core";
import { afterAll, beforeAll, expect, test } from "vitest";
import { checkAppearance, openPage, openPageAs } from "../support/browser.ts";
import { type PrivateStack, startPrivateStack } from "../support/private-stack.ts";
import { sql } from "../support/stack.ts";
import { addMember, connectedStore } from "../support/stores.ts";
import { follow, press, see } from "./journeys.ts";

const LINKS = {
  SUPPORT_URL: "help@kustomizer.example",
  BILLING_URL: "https://billing.kustomizer.example/?a=1&b=</script>",
  PRIVACY_URL: "https://kustomizer.example/privacy",
  TERMS_URL: "https://kustomizer.example/terms",
};

let own: PrivateStack;
beforeAll(async () => {
  own = await startPrivateStack(LINKS);
});
afterAll(() => own?.stop());

const endLicence = (database, { email }, days: number) =>
  database`select internal.set_license(${email}, jsonb_build_object('expires_at', now() + make_interval(days => ${days})))`;
const hrefOf = (page, name: string) => page.getByRole("link", { name, exact: true }).getAttribute("href");

async function onEveryPage(page: Page, text: string) {
  for (const name of ["Dashboard", "Content", "Team", "Integrations", "Settings"]) {
    await follow(page, name);
    await expect.poll(() => page.locator("[aria-label=Main] [aria-current]").innerText()).toContain(name);
    await see(page, text);
    expect(await hrefOf(page, "Renew licence"), name).toBe(LINKS.BILLING_URL);
  }
}

test("a licence that is about to end, and then has, is said on every page, with a way out", async () => {
  const { owner, domain } = await connectedStore({ on: own.info, shop: { displayName: "Atelier" } });
  await endLicence(own.sql, owner, 20);
  const page = await openPageAs(owner, `/app/stores/${domain}`, own.info.url);
  await see(page, "Ends");
  expect(await page.getByRole("main").innerText()).not.toContain("ends soon");

  await endLicence(own.sql, owner, 5);
  await page.reload();
  await onEveryPage(page, "This store's licence ends soon");
  await checkAppearance(page, "licence-ending");

  // The tab does not know yet.
  await page.goto("/app/content");
  await see(page, "Types of content");
  await endLicence(own.sql, owner, -1);
  await follow(page, "Page");
  await see(page, "This store's licence has expired");
  expect(await page.getByRole("button", { name: "Try again" }).count()).toBe(0);
  await checkAppearance(page, "licence-expired");
  await page.reload();
  await onEveryPage(page, "This store's licence has expired");

  await follow(page, "Stores");
  expect(await page.getByRole("row", { name: domain }).innerText()).toContain("Licence expired");
  expect(await page.locator("main .tone-success").count()).toBe(0);
  await checkAppearance(page, "stores-expired");
  await page.getByLabel("Status").selectOption("No problems");
  await see(page, "No store matches");
});

test("with no link set, the owner is still told what to do, and a member whom to ask", async () => {
  const { owner, domain } = await connectedStore();
  await endLicence(sql, owner, -1);
  const page = await openPageAs(owner, "/app/content");
  await see(page, /Ask Kustomizer support to renew it/);
  expect(await page.getByRole("main").getByRole("link").count()).toBe(0);
  await see(await openPageAs(await addMember(domain, "admin")), /Ask the store's owner to renew it/);
});

test("help, privacy and terms are on the sign-in page, in the portal and in the admin", async () => {
  const { owner, shop } = await connectedStore({ on: own.info });
  const admin = await openPage(`/${shop.domain}/admin`, own.shopify.origin);
  await press(admin, "Open app");
  const portal = await openPageAs(owner, "/", own.info.url);
  for (const page of [await openPage("/sign-in", own.info.url), portal, admin.frameLocator("iframe")]) {
    const hrefs = await Promise.all(["Help", "Privacy", "Terms"].map((name) => hrefOf(page, name)));
    expect(hrefs).toEqual([`mailto:${LINKS.SUPPORT_URL}`, LINKS.PRIVACY_URL, LINKS.TERMS_URL]);
  }

  await portal.goto(`/app/stores/${shop.domain}/credits`);
  expect(await hrefOf(portal, "Get credits")).toBe(LINKS.BILLING_URL);
  await portal.goto("/app/stores?shopify=error&reason=SERVICE_UNAVAILABLE");
  expect(await hrefOf(portal, "Contact support")).toBe(`mailto:${LINKS.SUPPORT_URL}`);
});
