import { expect, test } from "vitest";
import { DEMO_DEFINITIONS, DEMO_ENTRIES, DEMO_RESOURCES } from "../../local/seed/demo-content.ts";
import { checkAppearance, openPageAs } from "../support/browser.ts";
import { bareStore, PAGE } from "../support/content.ts";
import { shopify } from "../support/stack.ts";
import { answer, contentAddress, field, save, stored } from "./content-steps.ts";
import { follow, press, see } from "./journeys.ts";

async function demoStore(options = {}) {
  const store = await bareStore({ shop: { definitions: DEMO_DEFINITIONS }, ...options });
  await shopify.updateShop(store.shop, { resources: DEMO_RESOURCES });
  await shopify.saveMetaobject(store.shop, DEMO_ENTRIES);
  await shopify.configure(store.shop, { indexLagMs: 0 });
  return store;
}

const namesOn = (page) => () => page.getByRole("table", { name: "Entries" }).getByRole("link").allInnerTexts();

test("types lead to their entries, which can be searched, filtered and paged", async () => {
  const { owner, shop } = await demoStore();
  const lookbooks = Array.from({ length: 24 }, (_, n) => ({
    type: PAGE,
    handle: `lookbook-${n}`,
    status: "ACTIVE" as const,
    fields: { title: `Lookbook ${n}` },
  }));
  await shopify.saveMetaobject(shop, lookbooks);
  const page = await openPageAs(owner, "/app/content");
  const names = namesOn(page);
  await see(page, "Glaze");
  await checkAppearance(page, "content-types");
  await follow(page, "Page");
  await expect.poll(names).toHaveLength(25);
  await checkAppearance(page, "content-entries");

  await page.getByLabel("Status").selectOption("Draft");
  await see(page, "Only the first 25 entries have been checked.");
  expect(await names()).toEqual(["Seconds sale"]);
  await page.getByLabel("Status").selectOption("All");
  await press(page, "Show more");
  await expect.poll(names).toHaveLength(28);
  await page.getByLabel("Search").fill("ship ret");
  await expect.poll(names).toEqual(["Shipping and returns"]);
  await page.getByLabel("Search").fill("nothing");
  await see(page, "No entry matches");

  await follow(page, "All types");
  await follow(page, "Glaze");
  await follow(page, "Celadon");
  await see(page, "Saving goes live at once.");
  await checkAppearance(page, "content-glaze");
});

test("what was copied, renamed, unpublished or deleted is listed so at once, while Shopify's list is behind", async () => {
  const { owner, shop, domain } = await demoStore();
  await shopify.configure(shop, { indexLagMs: 600_000 });
  const page = await openPageAs(owner, contentAddress(domain, { type: PAGE, handle: "About" }));
  await follow(page, "Duplicate");
  expect(await field(page, "Handle").inputValue()).toBe("about-copy");
  await field(page, "Title").fill("Home");
  await press(page, "Save");
  await see(page, "“Home” already has the handle home. Choose another.");
  await field(page, "Handle").fill("our story!");
  await press(page, "Save");
  await page
    .getByRole("alert")
    .getByText(/^Handle /)
    .waitFor();
  await field(page, "Handle").fill("story");
  await field(page, "Title").fill("Our story");
  await save(page);
  const about = await stored(shop, "about");
  expect(await stored(shop, "story")).toEqual({ ...about, title: "Our story", status: "DRAFT" });

  await follow(page, "Page");
  await follow(page, "Home");
  await field(page, "Title").fill("Welcome");
  await press(page, "Save and unpublish");
  await see(page, "Hidden from shoppers.");
  await follow(page, "Page");
  await follow(page, "Seconds sale");
  await press(page, "Delete");
  await answer(page, "Delete");
  const listed = ["Our story", "Welcome", "About the studio", "Shipping and returns"];
  await expect.poll(namesOn(page)).toEqual(listed);
  await page.reload();
  await expect.poll(namesOn(page)).toEqual(listed);
  expect(await page.getByRole("row", { name: "Welcome" }).innerText()).toContain("Draft");

  await follow(page, "All types");
  await follow(page, "History");
  await see(page, "Changed outside Kustomizer");
  await checkAppearance(page, "content-store-history");
  await follow(page, "Deleted entries");
  await see(page, "All changes");
  await press(page, "Restore");
  await see(page, "It comes back as a draft, which shoppers cannot see.");
  await answer(page, "Restore");
  expect(await field(page, "Title").inputValue()).toBe("Seconds sale");
  expect(await stored(shop, "seconds-sale")).toEqual({ status: "DRAFT", ...DEMO_ENTRIES[3].fields });
});

test("a link to a type or an entry that does not exist says so", async () => {
  const { owner, domain } = await bareStore();
  const page = await openPageAs(owner, contentAddress(domain, { type: "no spaces", handle: "main" }));
  await see(page, "This shop has no type called no spaces.");
  await page.goto(contentAddress(domain, { type: PAGE, handle: "main" }));
  await see(page, "There is no such entry");
  await checkAppearance(page, "content-missing");
  await follow(page, "Create it");
  expect(await field(page, "Handle").inputValue()).toBe("main");
});

test("a shop that does not let us list its types is told the remedy, and still reaches them", async () => {
  const { owner, shop } = await demoStore({ token: { scopes: ["read_metaobjects", "write_metaobjects"] } });
  const page = await openPageAs(owner, "/app/content");
  await see(page, "Some types may be missing");
  await see(page, "Reconnect on Shopify");
  await checkAppearance(page, "content-types-incomplete");
  await page.getByLabel("Open another type").fill(" glaze ");
  await press(page, "Open");
  await follow(page, "Oatmeal");
  await field(page, "finish").fill("Satin");
  await save(page);
  expect(await stored(shop, "oatmeal")).toMatchObject({ name: "Oatmeal", finish: "Satin" });
});
