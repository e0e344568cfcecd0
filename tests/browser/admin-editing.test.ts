import { expect, test } from "vitest";
import { checkAppearance } from "../support/browser.ts";
import { newShop } from "../support/embedded.ts";
import { follow, openInAdmin, press } from "./journeys.ts";

const menuOf = (page) => page.getByRole("navigation", { name: "App", exact: true });
const heading = (app, name: string) => app.getByRole("heading", { name, exact: true, level: 1 }).waitFor();

test("the admin lists the app's pages, and its address, Back and a reload follow the frame", async () => {
  const shop = await newShop();
  const { page, app } = await openInAdmin(shop);
  await menuOf(page).getByRole("link").first().waitFor();
  expect(await menuOf(page).getByRole("link").allInnerTexts()).toEqual([
    "Dashboard",
    "Content",
    "Team",
    "Integrations",
    "Settings",
  ]);
  await app.evaluate("window.firstLoad = true");
  await follow(menuOf(page), "Team");
  await heading(app, "Team");
  await follow(menuOf(page), "Content");
  await heading(app, "Content");
  await checkAppearance(app, "admin-content");
  await page.goBack();
  await heading(app, "Team");
  expect(await app.evaluate("window.firstLoad")).toBe(true);
  expect(page.url()).toMatch(new RegExp(`/admin/apps/[^/]+/shopify/team\\?store=${shop.domain}$`));

  await page.reload();
  await heading(app, "Team");
  await page.setViewportSize({ width: 375, height: 740 });
  await press(page, "Menu");
  await follow(menuOf(page), "Integrations");
  await heading(app, "Integrations");
  expect(await page.locator("iframe").boundingBox()).toMatchObject({ x: 0, width: 375 });
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(375);
});
