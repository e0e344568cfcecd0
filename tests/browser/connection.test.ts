import { expect, test } from "vitest";
import { checkAppearance, openPageAs } from "../support/browser.ts";
import { bareStore } from "../support/content.ts";
import { newShop, openApp } from "../support/embedded.ts";
import { shopify, sql } from "../support/stack.ts";
import { storeTeam } from "../support/teams.ts";
import { follow, openInAdmin, press, see } from "./journeys.ts";

test("an uninstalled store gives the deadline for its history, and then says that it is erased", async () => {
  const { owner, shop } = await bareStore();
  await shopify.uninstall(shop);
  const page = await openPageAs(owner);
  const notice = page.locator(".notice", { hasText: "Kustomizer was uninstalled" });
  expect(await notice.innerText()).toMatch(/API keys and integrations have ended.*we erase its history/s);
  const [{ due }] = await sql`
    select uninstalled_at + interval '48 hours' as due from stores where shopify_domain = ${shop.domain}`;
  expect(new Date(await notice.locator("time").last().getAttribute("datetime"))).toEqual(due);
  await checkAppearance(page, "uninstalled");

  await shopify.sendWebhook(shop, "shop/redact");
  await page.reload();
  expect(await notice.innerText()).toMatch(/API keys and integrations have ended.*history was erased/s);
  expect(await notice.innerText()).not.toContain("we erase");
  await checkAppearance(page, "redacted");
});

test("only the owner is offered to undo their Disconnect, and anybody to install again", async () => {
  const team = await storeTeam();
  const reader = await team.join("reader");
  await team.send("store_disconnect", team.owner);
  const page = await openPageAs(reader);
  const offers = page.getByRole("link", { name: "Reconnect on Shopify" });
  await see(page, "This store is disconnected");
  expect(await offers.count()).toBe(0);
  await see(page, /Ask its owner to reconnect it/);
  await follow(await openPageAs(team.owner), "Reconnect on Shopify");

  await shopify.uninstall(team.shop);
  await page.reload();
  await expect.poll(() => offers.count()).toBe(2);
});

test("a custom app's token is pasted after a warning, and the way back brings the pages back", async () => {
  const { owner, shop, saveTitle } = await bareStore();
  await saveTitle("home", "Home", { status: "ACTIVE" });
  const page = await openPageAs(owner, `/app/stores/${shop.domain}/connection`);
  await press(page, "Use a custom app's token");
  await see(page, "Your Kustomizer pages will be out of reach");
  await page
    .getByLabel("Admin API access token")
    .fill((await shopify.issueToken(shop, { kind: "custom-app" })).access_token);
  await checkAppearance(page, "paste-warning");
  await press(page, "Check and save");
  await see(page, "This store uses a custom app's token");
  await follow(page, "Dashboard");
  await see(page, "Your stores");
  await checkAppearance(page, "custom-app");
  await follow(page, "Switch to the Kustomizer app");
  await press(page, "Install");
  await see(page, /is connected to Shopify$/);
  await follow(page, "Dashboard");
  await page.getByRole("region", { name: "Your pages" }).getByText("Home").first().waitFor();
});

test.each([
  ["an optional permission", ["read_metaobjects", "write_metaobjects"], "Approve on Shopify"],
  ["a required permission", ["read_metaobjects", "read_metaobject_definitions"], "Reconnect on Shopify"],
])("%s is approved from inside the admin, which is where that ends", async (_, scopes, offer) => {
  const shop = await newShop();
  await openApp(shop);
  await shopify.setScopes(shop, scopes);
  const { page, app } = await openInAdmin(shop);
  await app.getByText(offer).first().click();
  await press(page, "Update");
  await see(app, "Set-up guide");
  expect(await app.getByText(offer).count()).toBe(0);
});

test("an app that cannot open for want of a permission offers to get it", async () => {
  const shop = await newShop();
  await shopify.issueToken(shop);
  await shopify.setScopes(shop, ["read_metaobjects"]);
  const { page, app } = await openInAdmin(shop);
  await press(app, "Approve on Shopify");
  await press(page, "Update");
  await see(app, "Set-up guide");
});
