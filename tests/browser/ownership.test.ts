import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { createUser, moveAddress } from "../support/accounts.ts";
import { checkAppearance, openPageAs } from "../support/browser.ts";
import { newShop, openApp } from "../support/embedded.ts";
import { shopify, sql } from "../support/stack.ts";
import { addMember, finalize, HANDLE } from "../support/stores.ts";
import { editorRole, organizationTeam, storeTeam } from "../support/teams.ts";
import { uniqueDomain, uniqueEmail } from "../support/unique.ts";
import { addressOf, follow, openInAdmin, press, see } from "./journeys.ts";

const WHY = /^The shop may have changed hands/;

/** The app is installed again after the shop's owner address has changed, which holds the store. */
async function sell(shop, email = uniqueEmail("buyer")) {
  await shopify.uninstall(shop);
  await shopify.updateShop(shop, { email });
  expect((await finalize({ shop: shop.domain, ...(await shopify.issueToken(shop)) })).status).toBe(200);
}

async function installAnew(page: Page, shop) {
  await shopify.uninstall(shop);
  await page.goto(`/api/shopify/install?shop=${shop.domain}`);
  await press(page, "Install");
}

function choose(page: Page, name: string) {
  return page.getByRole("radio", { name }).check();
}

test("a buyer opens the app, must choose, and removes the seller's team", async () => {
  const staff = uniqueEmail("staff");
  const { owner, shop, domain } = await storeTeam({ shop: { staff: [{ email: staff }] } });
  const buyer = await createUser();
  await sell(shop, buyer.email);

  const { app: staffApp } = await openInAdmin(shop, staff);
  await see(staffApp, "This store is on hold");
  expect(await staffApp.getByRole("button").count()).toBe(0);
  await checkAppearance(staffApp, "embedded-held-staff");

  const { app } = await openInAdmin(shop);
  await see(app, WHY);
  await checkAppearance(app, "embedded-take-over");
  await press(app, "Take over the store");
  expect(await app.locator("input:invalid").count()).toBe(2);
  await choose(app, "Remove the team");
  await press(app, "Take over the store");
  await see(app, "Connected");
  expect(await editorRole(buyer, domain)).toBe("owner");
  expect(await editorRole(owner, domain)).toBe("MEMBER_NOT_ACTIVE");

  const page = await openPageAs(buyer, `/app/stores/${domain}`);
  await see(page, "Put on hold, as the shop may have changed hands");
  await see(page, `from ${owner.email} · team removed`);
});

test("a disconnected store stays so for staff, until the account owner takes it and keeps the team", async () => {
  const team = await storeTeam({ shop: { email: uniqueEmail("merchant") } });
  await team.send("store_disconnect", team.owner);
  const { app } = await openInAdmin(team.shop);
  await choose(app, "Keep the team");
  expect((await team.send("store_get", team.owner)).body.store.connected).toBe(false);
  await checkAppearance(app, "embedded-disconnected");
  await press(app, "Take over the store");
  await see(app, "Connected");
  expect(await editorRole(team.owner, team.domain)).toBe("admin");
});

test("inside Shopify, a held store's own owner confirms it with one click", async () => {
  const team = await storeTeam();
  const reader = await team.join("reader");
  await sell(team.shop);
  await shopify.updateShop(team.shop, { email: team.owner.email });
  const { app } = await openInAdmin(team.shop);
  await see(app, "Is this shop still yours?");
  await see(app, "On hold");
  expect(await app.getByText(WHY).count()).toBe(1);
  await checkAppearance(app, "embedded-confirm");
  await press(app, "Yes, it is my shop");
  await see(app, "Connected");
  expect(await editorRole(reader, team.domain)).toBe("reader");
});

test("a held store says why on every page, and its owner reconnects and confirms with one click", async () => {
  const team = await storeTeam({ domain: uniqueDomain() });
  const { owner, shop, domain } = team;
  const admin = await team.join("admin");
  const fields = [{ key: "title", value: "Before" }];
  await team.send("kustomizer_shopify_metaobject_upsert", owner, { handle: HANDLE, fields });
  const editing = await openPageAs(admin, `/app/content?${new URLSearchParams({ store: domain, ...HANDLE })}`);
  await editing.getByRole("textbox", { name: "title" }).fill("After");
  await sell(shop);
  await press(editing, "Save");
  await see(editing, "This store is on hold");
  expect(await editing.getByRole("link", { name: "Reconnect on Shopify" }).count()).toBe(0);
  await checkAppearance(editing, "content-held");

  const page = await openPageAs(owner, `/app/stores?shopify=connected&shop=${shop.domain}`);
  await see(page, `${shop.name} is on hold`);
  expect(await page.getByRole("row", { name: domain }).innerText()).toContain("On hold");
  expect(await page.getByRole("main").innerText()).not.toMatch(/connected/i);
  await checkAppearance(page, "stores-held");
  await follow(page, shop.name);
  await see(page, "This store is on hold");
  await checkAppearance(page, "store-held");

  await follow(page, "Reconnect on Shopify");
  await press(page, "Install");
  await see(page, "Is this shop still yours?");
  expect(await page.getByRole("main").innerText()).not.toMatch(/connected/i);
  await checkAppearance(page, "claim-confirm");
  await press(page, "Yes, it is my shop");
  await see(page, "Hold ended");
  await see(page, "Connected");
  expect(addressOf(page)).toBe(`/app/stores/${shop.domain}`);
  expect(await editorRole(admin, domain)).toBe("admin");
});

test.each([
  ["Keep the team", "admin"],
  ["Remove the team", "MEMBER_NOT_ACTIVE"],
])("a buyer who installs from the portal chooses: %s", async (choice, sellersRole) => {
  const { owner, shop, domain } = await storeTeam();
  const buyer = await createUser();
  await shopify.updateShop(shop, { email: buyer.email });
  const page = await openPageAs(buyer);
  await installAnew(page, shop);
  await see(page, "Take over this store?");
  expect(await page.getByRole("radio", { checked: false }).count()).toBe(2);
  await checkAppearance(page, "claim-take-over");
  await choose(page, choice);
  await press(page, "Take over the store");
  await see(page, /^Taken over by a new owner/);
  expect(await editorRole(owner, domain)).toBe(sellersRole);
});

test("a store that gains a team while its prompt is open asks about that team", async () => {
  const { owner, shop, domain } = await storeTeam();
  const user = await createUser();
  await sql`delete from auth.users where id = ${owner.id}`;
  const page = await openPageAs(user);
  await installAnew(page, shop);
  await see(page, "Link this shop to your account?");
  await addMember(domain, "reader");
  await press(page, "Link this shop");
  await see(page, "Choose what happens to the team first.");
  await choose(page, "Keep the team");
  await press(page, "Take over the store");
  await see(page, "team kept");
  expect(await editorRole(user, domain)).toBe("owner");
});

test("a store and an organization whose owners' accounts are deleted say that they have no owner", async () => {
  const [store, agency] = await Promise.all([storeTeam(), organizationTeam()]);
  await agency.join("admin", store.owner);
  await agency.addStore(store.owner, store.domain);
  const admin = await store.join("admin", await agency.join("admin"));
  await sql`delete from auth.users where id = ${agency.owner.id}`;
  const page = await openPageAs(admin, `/app/organizations/${agency.slug}`);
  await see(page, "This organization has no owner");
  await checkAppearance(page, "organization-no-owner");

  await sql`delete from auth.users where id = ${store.owner.id}`;
  await page.goto(`/app/stores/${store.domain}`);
  await see(page, "This store has no owner");
  await see(page, /^Left the organization, as their account was deleted/);
  await see(page, /^Left the team, as their account was deleted/);
  expect(await page.getByRole("link", { name: "Edit content" }).count()).toBe(0);
  await checkAppearance(page, "store-no-owner");
  await follow(page, "Team");
  await page.getByRole("region", { name: "Members" }).waitFor();
  await see(page, "This store has no owner");
});

/** The next such request reaches the server, and its answer does not come back. */
function loseAnswer(page: Page, url: string) {
  let isLost = false;
  return page.route(url, async (route) => {
    if (isLost || route.request().method() !== "POST") return route.fallback();
    isLost = true;
    await route.fetch();
    await route.abort();
  });
}

test("the buyer of a login and its mailbox is told what is at stake, again when it changes, and that it was done", async () => {
  const seller = await createUser();
  const team = await storeTeam({ owner: seller, shop: { email: seller.email } });
  await openApp(team.shop);
  const mailbox = await moveAddress(seller);
  await team.invite(seller, uniqueEmail());

  const { app, page } = await openInAdmin(team.shop);
  await see(app, "This store belongs to m•••@b•••.example");
  await choose(app, "Remove the team");
  await team.join("reader");
  await press(app, "Take over the store");
  await see(app, /^This is no longer as it was shown/);
  await see(app, /loses access\. The store loses 1 other member and 1 invitation\./);
  await checkAppearance(app, "embedded-take-over-login");

  await loseAnswer(page, "**/store_take_over");
  await press(app, "Take over the store");
  await see(app, `${team.shop.name} now belongs to ${mailbox}.`);
  expect(await app.getByRole("radio").count()).toBe(0);
  expect(await editorRole(seller, team.domain)).toBe("MEMBER_NOT_ACTIVE");
});

test("a take-over that is refused is not announced, though the offer has gone", async () => {
  const team = await storeTeam();
  await team.invite(team.owner, uniqueEmail());
  const { app } = await openInAdmin(team.shop);
  await choose(app, "Keep the team");
  await see(app, /becomes an admin\.$/);
  await shopify.sellShop(team.shop, uniqueEmail("buyer"));
  await press(app, "Take over the store");
  await see(app, "Only the shop's account owner can take its store.");
  expect(await app.getByText("now belongs to").count()).toBe(0);
});

test("a claim links only the shop that it shows, and says so though the answer is lost", async () => {
  const [user, first, second] = [await createUser(), await newShop(), await newShop()];
  const page = await openPageAs(user);
  for (const [tab, shop] of [
    [page, first],
    [await page.context().newPage(), second],
  ] as const) {
    await tab.goto(`/api/shopify/install?shop=${shop.domain}`);
    await press(tab, "Install");
    await see(tab, "Link this shop to your account?");
  }
  await press(page, "Link this shop");
  await see(page, /^This is no longer as it was shown/);
  await see(page, second.domain);
  expect(await editorRole(user, second.domain)).toBe("STORE_NOT_FOUND");

  await loseAnswer(page, "**/api/shopify/claim");
  await press(page, "Link this shop");
  await see(page, `${second.domain} is linked to your account.`);
  expect(await editorRole(user, second.domain)).toBe("owner");
});
