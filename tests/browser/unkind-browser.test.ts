import type { Frame, Page } from "playwright-core";
import { expect, test } from "vitest";
import { createUser } from "../support/accounts.ts";
import { openPage, openPageAs, signIn } from "../support/browser.ts";
import { bareStore, PAGE } from "../support/content.ts";
import { newShop } from "../support/embedded.ts";
import { contentAddress, field, stored, typeCode } from "./content-steps.ts";
import { follow, openInAdmin, press, see } from "./journeys.ts";

/** Chrome puts `<font>` in place of each text node, and Safari another text node. Ours end in a mark. */
function translate(frame: Page | Frame, into: "font" | "text") {
  return frame.evaluate((into) => {
    const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
    const texts: Text[] = [];
    while (walker.nextNode()) texts.push(walker.currentNode as Text);
    for (const text of texts) {
      const parent = text.parentElement;
      if (!text.data.trim() || text.data.endsWith("°") || !parent.translate || parent.closest("textarea")) continue;
      const words = `${text.data}°`;
      const font = Object.assign(document.createElement("font"), { textContent: words });
      parent.insertBefore(into === "font" ? font : new Text(words), text);
      parent.removeChild(text);
    }
  }, into);
}

async function openNewPage(host: string) {
  if (host === "portal") {
    const { owner, shop } = await bareStore();
    const page = await openPageAs(owner, contentAddress(shop.domain, { type: PAGE, view: "new" }));
    return { shop, page, app: page };
  }
  const shop = await newShop();
  const { page, app } = await openInAdmin(shop);
  await follow(app, "Create a page");
  return { shop, page, app };
}

test.each(["portal", "admin"])("a translated page saves and publishes, in the %s", async (host) => {
  const { shop, app } = await openNewPage(host);
  await field(app, "Title").fill("Sale");
  await translate(app, "font");
  await app.locator("form input").first().press("Enter");
  await see(app, "Saved to Shopify.");
  const publish = app.getByRole("button", { name: /^Publish/ });
  await publish.waitFor();
  await translate(app, "font");
  await publish.click();
  await see(app, "Published");
  expect(await stored(shop, "sale")).toMatchObject({ title: "Sale", status: "ACTIVE" });
});

test.each(["font", "text"] as const)(
  "words that were translated into a %s node do not outlast the truth",
  async (into) => {
    const { owner, shop } = await bareStore();
    const other = await bareStore({ owner, shop: { displayName: "Outlet" } });
    const page = await openPageAs(owner, `/app/dashboard?store=${shop.domain}`);
    await see(page, "Set-up guide");
    await translate(page, into);
    await page.evaluate((store) => history.pushState(null, "", `?store=${store}`), other.shop.domain);
    await expect.poll(() => page.locator("main .heading p").first().textContent()).toMatch(/^Outlet Connected°?$/);

    await page.goto(`/app/stores/${shop.domain}/connection`);
    await see(page, "write_metaobjects");
    await translate(page, into);
    expect(await page.locator(".facts").textContent()).not.toMatch(/(myshopify\.com|_metaobjects)°/);
  },
);

/** What Safari 16.4, Chrome 111 or Firefox 121 lacks. */
const NEWER_FEATURES = `
  AbortSignal.any URL.canParse URL.parse Object.groupBy Map.groupBy Promise.withResolvers Promise.try Array.fromAsync
  RegExp.escape Error.isError JSON.rawJSON JSON.isRawJSON Intl.Segmenter Intl.DurationFormat Math.sumPrecise
  Set.prototype.union Set.prototype.intersection Set.prototype.difference Set.prototype.symmetricDifference
  Set.prototype.isSubsetOf Set.prototype.isSupersetOf Set.prototype.isDisjointFrom Map.prototype.getOrInsert
  Iterator.prototype.map Iterator.prototype.filter Iterator.prototype.find Iterator.prototype.some Iterator.prototype.every
  Iterator.prototype.flatMap Iterator.prototype.reduce Iterator.prototype.forEach Iterator.prototype.take
  Iterator.prototype.drop Iterator.prototype.toArray Iterator.from Uint8Array.prototype.toBase64 Uint8Array.prototype.toHex
  URLSearchParams.prototype.size Response.json Response.prototype.bytes Blob.prototype.bytes Element.prototype.checkVisibility
  HTMLElement.prototype.showPopover Document.prototype.startViewTransition Selection.prototype.getComposedRanges
  window.requestIdleCallback window.scheduler window.navigation window.Temporal`;

test("the oldest browsers can sign in from a store's link, and save a layout", async () => {
  const { owner, shop, saveTitle } = await bareStore();
  await saveTitle("home", "Home");
  const page = await openPage("/sign-in");
  await page.addInitScript(NEWER_FEATURES.replace(/\S+/g, "delete $&;"));
  await page.goto(contentAddress(shop.domain, { type: PAGE }));
  expect(await page.evaluate("[typeof AbortSignal.any, typeof URL.canParse]")).toEqual(["undefined", "undefined"]);
  await see(page, "Open in Shopify admin");
  await signIn(page, owner);
  await follow(page, "Home");
  await typeCode(page, "Layout", "[1]");
  await press(page, "Save");
  await see(page, "Saved to Shopify.");
  expect(await stored(shop, "home")).toMatchObject({ layout: "[1]" });
});

/** Lets time pass until the page says this. */
async function waitOut(page: Page, app: Page, text: RegExp) {
  const hasSaidIt = async () => {
    await page.clock.fastForward(20_000);
    return app.getByText(text).count();
  };
  await expect.poll(hasSaidIt, { timeout: 20_000 }).toBeGreaterThan(0);
}

test("an App Bridge that never answers ends a save with a message, and the app's start too", async () => {
  const { shop, page, app } = await openNewPage("admin");
  await field(app, "Title").fill("Sale");
  await page.clock.install();
  await page.route("**/admin/id-token*", () => {});
  await field(app, "Title").press("Enter");
  await waitOut(page, app, /^Shopify did not say who you are/);
  expect(await stored(shop, "sale")).toBeUndefined();
  expect(await field(app, "Title").inputValue()).toBe("Sale");

  page.on("dialog", (dialog) => dialog.accept());
  await page.reload();
  await waitOut(page, app, /^Kustomizer could not open/);
});

test("Auth, or a page's code, that never answers ends with a message", async () => {
  const user = await createUser();
  const page = await openPage("/sign-in");
  await page.clock.install();
  await page.route("**/auth/v1/token*", () => {});
  await page.getByLabel("Email").fill(user.email);
  await page.getByLabel("Password").fill(user.password);
  await press(page, "Sign in");
  await waitOut(page, page, /could not be reached/);

  await page.route("**/assets/sign-up-page*", () => {});
  await follow(page, "Create an account");
  await waitOut(page, page, /^This page is taking too long/);
});
