import { expect, test } from "vitest";
import { checkAppearance } from "../support/browser.ts";
import { bareStore, PAGE } from "../support/content.ts";
import { newShop } from "../support/embedded.ts";
import { shopify, sql } from "../support/stack.ts";
import { uniqueEmail } from "../support/unique.ts";
import { answer, endLicence, field, stored, storedDrafts, typeCode } from "./content-steps.ts";
import { follow, openInAdmin, press, see } from "./journeys.ts";

const menuOf = (page) => page.getByRole("navigation", { name: "App", exact: true });
const heading = (app, name: string) => app.getByRole("heading", { name, exact: true, level: 1 }).waitFor();

async function openHome(app, page) {
  await follow(menuOf(page), "Content");
  await follow(app, "Page");
  await follow(app, "Home");
  await field(app, "Layout").waitFor();
}

async function editInAdmin(shop = {}) {
  const store = await bareStore({ shop });
  await shopify.updateShop(store.shop, { email: store.owner.email });
  await store.saveTitle("home", "Home");
  const { page, app } = await openInAdmin(store.shop);
  await openHome(app, page);
  return { ...store, page, app, bar: page.getByRole("group", { name: "Save bar" }) };
}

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

test("an edit raises the admin's save bar, which lets nobody leave until it is saved", async () => {
  const { page, app, bar, shop } = await editInAdmin();
  const address = page.url();
  for (const [place, link] of [
    [page, "Orders"],
    [menuOf(page), "Team"],
    [app, "History"],
  ]) {
    await field(app, "Title").fill("Home");
    await bar.waitFor({ state: "hidden" });
    await field(app, "Title").fill("Welcome");
    await see(bar, "Unsaved changes");
    await follow(place, link);
    await see(bar, "Save or discard first");
    expect(page.url()).toBe(address);
  }
  await typeCode(app, "Layout", "[1]");
  expect(await app.getByRole("button", { name: /Save|Discard/ }).allInnerTexts()).toEqual(["Save and publish"]);
  await checkAppearance(app, "admin-unsaved");

  await press(bar, "Save");
  await bar.waitFor({ state: "hidden" });
  expect(await stored(shop, "home")).toEqual({ status: "DRAFT", title: "Welcome", layout: "[1]" });
  expect(await storedDrafts(app)).toEqual([]);
  await press(app, "Publish");
  await see(app, "Saving goes live at once.");
  await follow(page, "Online Store");
  await see(page, "Welcome home");
});

test("the admin's Discard asks first, says what happened, and leaves the focus in the form", async () => {
  const { app, bar } = await editInAdmin();
  await field(app, "Title").fill("Welcome");
  await press(bar, "Discard");
  await answer(app, "Cancel");
  expect(await field(app, "Title").inputValue()).toBe("Welcome");
  await press(bar, "Discard");
  await answer(app, "Discard");
  await see(app, "Your changes were discarded.");
  await bar.waitFor({ state: "hidden" });
  await app.locator("form :focus").waitFor();
  expect(await field(app, "Title").inputValue()).toBe("Home");
  expect(await storedDrafts(app)).toEqual([]);
});

test("the admin's Discard also ends a conflict, whose dialog does not cover it", async () => {
  const { app, bar, editOutside } = await editInAdmin();
  await field(app, "Title").fill("Mine");
  await editOutside("home", { title: "Theirs" });
  await press(bar, "Save");
  await see(app, "You both changed Title");
  await press(bar, "Discard");
  await answer(app, "Discard");
  await see(app, "Your changes were discarded.");
  expect(await app.getByText("You both changed Title").count()).toBe(0);
  expect(await field(app, "Title").inputValue()).toBe("Theirs");
});

test("a copy is saved untouched and a new entry by Enter, in a frame that is refused storage", async () => {
  const { page, app, bar, shop } = await editInAdmin();
  await app.evaluate(() =>
    Object.defineProperty(window, "sessionStorage", {
      get() {
        throw new DOMException("Access is denied.", "SecurityError");
      },
    }),
  );
  await follow(app, "Duplicate");
  await press(app, "Save");
  await app.getByRole("link", { name: "Duplicate" }).waitFor();
  expect(await stored(shop, "home-copy")).toEqual({ status: "DRAFT", title: "Home" });

  await follow(app, "Page");
  await follow(app, "New entry");
  await field(app, "Title").fill("Sale");
  await bar.waitFor();
  await field(app, "Title").press("Enter");
  await page.waitForURL(/handle=sale$/);
  await bar.waitFor({ state: "hidden" });
  expect(await stored(shop, "sale")).toEqual({ status: "DRAFT", title: "Sale" });
});

test("a draft that an expired licence left behind outlasts the frame, for its author alone", async () => {
  const email = uniqueEmail("staff");
  const { page, app, bar, shop, owner, domain } = await editInAdmin({ staff: [{ email }] });
  await sql`
    insert into store_users (store_id, email, role, status)
    select id, ${email}, 'admin', 'active' from stores where domain = ${domain}`;
  await field(app, "Title").fill("Typed in time");
  await endLicence(owner);
  await press(bar, "Save");
  await see(app, "This store's licence has expired");
  await bar.waitFor({ state: "hidden" });
  await follow(page, "Orders");
  await see(page, "No orders.");
  await endLicence(owner, null);

  for (const [label, title] of [
    [email, "Home"],
    [`${owner.email} (account owner)`, "Typed in time"],
  ]) {
    await follow(page, "Home");
    await page.getByLabel("Staff member").selectOption({ label });
    await press(page, "Open app");
    await openHome(app, page);
    expect(await field(app, "Title").inputValue()).toBe(title);
  }
  await press(bar, "Save");
  await bar.waitFor({ state: "hidden" });
  expect(await stored(shop, "home")).toMatchObject({ title: "Typed in time" });
});

test("Back to a page that nothing links to loads the frame there", async () => {
  const { page, app } = await editInAdmin();
  await follow(menuOf(page), "Team");
  await heading(app, "Team");
  await page.goBack();
  expect(await field(app, "Title").inputValue()).toBe("Home");
});

test("an export downloads from the frame, and imports into it", async () => {
  const { page, app, shop } = await editInAdmin();
  await follow(app, "Page");
  const [download] = await Promise.all([page.waitForEvent("download"), press(app, "Export")]);
  await answer(app, "Close");
  await shopify.saveMetaobject(shop, { type: PAGE, handle: "home", fields: { title: "Spoilt" } });
  await shopify.configure(shop, { indexLagMs: 0 });

  await press(app, "Import");
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), app.getByLabel("File").click()]);
  await chooser.setFiles(await download.path());
  await press(app, "Import 1 entry");
  await see(app, "Imported 1 entry");
  expect(await stored(shop, "home")).toMatchObject({ title: "Home" });
  await checkAppearance(app, "admin-import");
});
