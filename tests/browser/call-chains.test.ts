import type { FrameLocator, Page } from "playwright-core";
import { expect, test } from "vitest";
import { createUser } from "../support/accounts.ts";
import { openPage, openPageAs } from "../support/browser.ts";
import { callChain } from "../support/call-chain.ts";
import { bareStore, PAGE } from "../support/content.ts";
import { newShop } from "../support/embedded.ts";
import { shopify, stack } from "../support/stack.ts";
import { contentAddress, field } from "./content-steps.ts";

const MAX_IN_SEQUENCE = 2;

const entryAddress = (shop: string) => contentAddress(shop, { type: PAGE, handle: "sale" });

const inAdmin = (shop: string, path: string) =>
  `${shopify.origin}/${shop}/admin/apps/${stack.env.SHOPIFY_APP_CLIENT_ID}${path.replace("/app", "/shopify")}`;

/** Its owner is the shop's account owner too. */
async function storeWithPage() {
  const owner = await createUser();
  const store = await bareStore({ owner, shop: { email: owner.email } });
  await store.saveTitle("sale", "Summer sale", { status: "ACTIVE" });
  return store;
}

/** Each address, and what shows once its last call is answered. */
function usefulParts(shop: string, app: Page | FrameLocator) {
  const dashboard = ["Your pages", "Recent changes"].map((name) =>
    app.getByRole("region", { name }).getByText("Summer sale"),
  );
  return Object.entries({
    "/app/dashboard": dashboard,
    [`/app/dashboard?store=${shop}`]: dashboard,
    [entryAddress(shop)]: [app.getByRole("textbox", { name: "Title" })],
    [contentAddress(shop, { type: PAGE })]: [app.getByRole("link", { name: "Summer sale" })],
    [contentAddress(shop, { view: "history" })]: [app.getByText("Summer sale")],
    [`/app/team?store=${shop}`]: [app.getByRole("table")],
    [`/app/integrations?store=${shop}`]: [app.getByText(/^(No integrations yet|Available)$/)],
    [`/app/stores/${shop}`]: [app.getByText(/^Content published/)],
    [`/app/stores/${shop}/credits`]: [app.getByText("0 credits")],
    [`/app/stores/${shop}/api-keys`]: [app.getByText("This store has no API keys.")],
  });
}

test("a page about a store waits for at most two functions in sequence", async () => {
  const { owner, domain } = await storeWithPage();
  const page = await openPageAs(owner);
  for (const [path, useful] of usefulParts(domain, page)) {
    const waves = await callChain(page, path, useful);
    expect.soft(waves.length, `${path}: ${waves.join(" then ")}`).toBeLessThanOrEqual(MAX_IN_SEQUENCE);
  }
}, 300_000);

test("so does each inside Shopify's admin, where the session goes first and alone", async () => {
  const { domain } = await storeWithPage();
  const page = await openPage("about:blank");
  for (const [path, useful] of usefulParts(domain, page.frameLocator("iframe"))) {
    const waves = await callChain(page, inAdmin(domain, path), useful);
    expect.soft(waves.length, `${path}: ${waves.join(" then ")}`).toBeLessThanOrEqual(MAX_IN_SEQUENCE);
    expect(waves[0]).toEqual(["shopify_session"]);
  }
}, 300_000);

test("a shop's first open takes two as well, and exchanges one token for the person and one for the store", async () => {
  const shop = await newShop();
  // This installs the app at Shopify, and tells us nothing.
  await shopify.idToken(shop);
  const page = await openPage("about:blank");
  const guide = page.frameLocator("iframe").getByText("Set-up guide");
  expect(await callChain(page, inAdmin(shop.domain, "/app/dashboard"), [guide])).toHaveLength(MAX_IN_SEQUENCE);
  expect([await shopify.count(shop, "online-exchange"), await shopify.count(shop, "exchange")]).toEqual([1, 1]);
});

test("a page's code loads beside the session, and the editor's beside the entry", async () => {
  const { domain } = await storeWithPage();
  const page = await openPage("about:blank");
  const requested: string[] = [];
  page.on("request", (request) => requested.push(request.url()));
  const session = Promise.withResolvers<void>();
  await page.route("**/functions/v1/*", async (route) => {
    if (route.request().url().endsWith("/shopify_session")) await session.promise.then(() => route.continue());
  });
  await page.goto(inAdmin(domain, entryAddress(domain)));
  await expect.poll(() => requested.join()).toContain("/assets/content-page-");
  session.resolve();
  await expect.poll(() => requested.join()).toContain("/assets/entry-view-");
});

test("a read that failed before the page needed it is made again, and not shown", async () => {
  const { owner, domain } = await storeWithPage();
  const page = await openPageAs(owner);
  const refusal = { status: 404, json: { ok: false, reason: "STORE_NOT_FOUND", message: "Too early." } };
  await page.route("**/kustomizer_shopify_metaobject_get", (route) => route.fulfill(refusal), { times: 1 });
  const refused = page.waitForResponse((response) => response.status() === refusal.status);
  await page.route("**/kustomizer_shopify_definition_list", async (route) => {
    await (await refused).finished();
    await route.continue();
  });
  await page.goto(entryAddress(domain));
  expect(await field(page, "Title").inputValue()).toBe("Summer sale");
  expect(await page.getByText("Too early.").count()).toBe(0);
});
