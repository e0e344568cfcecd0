import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { checkAppearance, openPageAs } from "../support/browser.ts";
import { call } from "../support/call.ts";
import { bareStore, PAGE } from "../support/content.ts";
import { shopify } from "../support/stack.ts";
import { connectedStore } from "../support/stores.ts";
import { uniqueDomain } from "../support/unique.ts";
import { contentAddress, field } from "./content-steps.ts";
import { follow, openInAdmin, see } from "./journeys.ts";

const namesOn = (page: Page) => () => page.getByRole("table", { name: "Entries" }).getByRole("link").allInnerTexts();

/** "Page 1" and so on, of which every tenth is published. */
async function storeWithPages(count: number) {
  const store = await bareStore({ shop: { settings: { indexLagMs: 0 } } });
  const pages = Array.from({ length: count }, (_, index) => ({
    type: PAGE,
    handle: `page-${index + 1}`,
    status: index % 10 === 9 ? ("ACTIVE" as const) : ("DRAFT" as const),
    fields: { title: `Page ${index + 1}` },
  }));
  await shopify.saveMetaobject(store.shop, pages);
  return store;
}

test("a long list has a count and an order, and is as it was left after a visit to an entry", async () => {
  const { owner, domain } = await storeWithPages(300);
  const page = await openPageAs(owner, contentAddress(domain, { type: PAGE }));
  await see(page, "Showing 25 of 300 entries");
  await checkAppearance(page, "content-long-list");
  await page.getByLabel("Search").fill("page-29");
  await see(page, "11 entries match");
  await page.getByLabel("Sort by").selectOption("Newest first");
  await page.getByLabel("Status").selectOption("Published");

  for (const comeBack of [() => page.goBack(), () => follow(page, "Page")]) {
    await follow(page, "Page 290");
    await field(page, "Title").waitFor();
    await comeBack();
    await see(page, "1 entry matches");
  }
  await page.reload();
  await page.getByLabel("Status").selectOption("All");
  await expect.poll(async () => (await namesOn(page)()).slice(0, 2)).toEqual(["Page 299", "Page 298"]);
  expect(await page.getByLabel("Search").inputValue()).toBe("page-29");
});

test("so is a list inside Shopify's admin", async () => {
  const { shop, owner } = await storeWithPages(3);
  await shopify.updateShop(shop, { email: owner.email });
  const { page, app } = await openInAdmin(shop);
  await follow(page, "Content");
  await follow(app, "Page");
  await app.getByLabel("Search").fill("2");
  await see(app, "1 entry matches");
  await follow(app, "Page 2");
  await field(app, "Title").waitFor();
  await page.evaluate(() => history.back());
  await see(app, "1 entry matches");
});

test("the dashboard has the pages that changed last, while Shopify's list and the browser's clock are both out", async () => {
  const { owner, shop, saveTitle, remove } = await storeWithPages(30);
  const page = await openPageAs(owner);
  await expect.poll(namesOn(page)).toEqual(["Page 30", "Page 29", "Page 28", "Page 27", "Page 26"]);

  await shopify.configure(shop, { indexLagMs: 600_000 });
  await saveTitle("page-1", "Oldest");
  await saveTitle("page-20", "Edited");
  await remove("page-29");
  await page.clock.setSystemTime(Date.now() + 120_000);
  await page.reload();
  await expect.poll(namesOn(page)).toEqual(["Edited", "Oldest", "Page 30", "Page 28", "Page 27"]);
  await follow(page, "See all pages");
  await see(page, "Showing 25 of about 30 entries");
});

test("a store is found by its primary or an added domain, in the list and in the picker", async () => {
  const [primaryDomain, alias] = [uniqueDomain(), `bücher-${uniqueDomain()}`];
  const { owner, domain } = await connectedStore({
    domain: uniqueDomain(),
    shop: { primaryDomain, displayName: "Wanted" },
  });
  await connectedStore({ owner, shop: { displayName: "Other" } });
  await call("store_domain_add", { domain, alias }, { user: owner });
  const page = await openPageAs(owner, "/app/stores");
  const names = () => page.getByRole("table", { name: "Stores" }).getByRole("link").allInnerTexts();
  await page.getByLabel("Search").fill(`https://www.${primaryDomain}/cart`);
  await expect.poll(names).toEqual(["Wanted"]);

  await page.getByRole("combobox", { name: "Store" }).click();
  await page.getByLabel("Search your stores").fill(alias);
  const options = page.getByRole("listbox", { name: "Stores" }).getByRole("option");
  await expect.poll(() => options.allInnerTexts()).toEqual([expect.stringContaining("Wanted")]);
});
