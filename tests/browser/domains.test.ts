import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { checkAppearance, openPageAs } from "../support/browser.ts";
import { shopify } from "../support/stack.ts";
import { addMember, finalize, HANDLE } from "../support/stores.ts";
import { storeTeam } from "../support/teams.ts";
import { uniqueDomain } from "../support/unique.ts";
import { addressOf, follow, press, see } from "./journeys.ts";

async function submitDomain(page: Page, alias: string) {
  await page.getByLabel("Domain", { exact: true }).fill(alias);
  await press(page, "Add");
}

test("an admin adds and removes domains, the main one included, and a reader only sees them", async () => {
  const team = await storeTeam({ domain: uniqueDomain() });
  const { domain, shop } = team;
  const page = await openPageAs(await team.join("admin"), `/app/stores/${domain}/domains`);
  const rows = page.getByRole("table", { name: "Domains" }).getByRole("row");
  await press(page, "Add a domain");
  await submitDomain(page, "other.myshopify.com");
  await see(page, "Must be a full domain, and no myshopify name.");
  await checkAppearance(page, "domain-add");
  await submitDomain(page, "http://localhost:4200/");
  await see(page, "The domain is added.");
  expect(await rows.filter({ hasText: "localhost" }).innerText()).toMatch(/Added\s+Remove/);
  expect((await rows.filter({ hasText: shop.domain }).innerText()).trim()).toMatch(/The shop's own at Shopify$/);
  await checkAppearance(page, "domains");

  await press(page, `Remove ${domain}`);
  await see(page, `It is the store's main domain. ${shop.domain} will take its place.`);
  await checkAppearance(page, "domain-remove");
  await press(page, "Remove domain");
  await rows.filter({ hasText: shop.domain }).getByText("Main").waitFor();
  expect(await page.getByRole("alert").count()).toBe(0);

  for (let added = 1; added < 20; added++) {
    await team.send("store_domain_add", team.owner, { domain: shop.domain, alias: uniqueDomain() });
  }
  await press(page, "Add a domain");
  await submitDomain(page, uniqueDomain());
  await see(page, "This store has 20 added domains. Remove one first.");

  const readersPage = await openPageAs(await addMember(shop.domain, "reader"), `/app/stores/${shop.domain}/domains`);
  await see(readersPage, "localhost");
  expect(await readersPage.getByRole("region", { name: "Domains" }).getByRole("button").count()).toBe(0);
});

test("a name that fits two stores is explained in a link, and every page of both still works", async () => {
  const first = await storeTeam({ domain: uniqueDomain() });
  const second = await storeTeam();
  const { domain, shop } = first;
  await second.send("store_domain_add", second.owner, { alias: domain });
  const { body } = await first.invite(first.owner, second.owner.email, "admin");
  const page = await openPageAs(second.owner, body.accept_url);
  await press(page, "Accept invitation");
  await see(page, /^Joined the team/);
  expect(addressOf(page)).toBe(`/app/stores/${shop.domain}`);

  await follow(page, "Edit content");
  await see(page, "Types of content");
  await follow(page, "Team");
  await see(page, first.owner.email);
  await follow(page, "Integrations");
  await page.getByRole("heading", { name: /^(No integrations yet|Available)$/ }).waitFor();
  await follow(page, "Stores");
  await follow(page, shop.name);
  await follow(page, "Credits");
  await see(page, "0 credits");

  for (const path of [`/app/stores/${domain}`, `/app/team?store=${domain}`]) {
    await page.goto(path);
    expect(await page.getByRole("alert").innerText()).toContain(`${domain} is a name of`);
  }
  await checkAppearance(page, "domain-ambiguous");
  await page.goto(`/app/team?store=${uniqueDomain()}`);
  await see(page, /^This link is for a store that is not one of yours/);
});

test("a save from an open tab stays in its shop, after the domain in its link has moved to another", async () => {
  const domain = uniqueDomain();
  const first = await storeTeam({ shop: { primaryDomain: domain } });
  const { owner } = first;
  const second = await storeTeam({ owner });
  const fields = [{ key: "title", value: "Before" }];
  await first.send("kustomizer_shopify_metaobject_upsert", owner, { handle: HANDLE, fields });
  const page = await openPageAs(owner, `/app/content?${new URLSearchParams({ store: domain, ...HANDLE })}`);
  await page.getByRole("textbox", { name: "title" }).fill("After");

  await shopify.updateShop(first.shop, { primaryDomain: first.shop.domain });
  await shopify.updateShop(second.shop, { primaryDomain: domain });
  await finalize({ shop: second.shop.domain, ...(await shopify.issueToken(second.shop)) });
  await press(page, "Save");
  await see(page, "Saved to Shopify.");
  expect(await shopify.metaobjects(first.shop)).toMatchObject([{ values: [{ key: "title", value: "After" }] }]);
  expect(await shopify.metaobjects(second.shop)).toEqual([]);

  await page.goto(`/app/stores/${first.shop.domain}`);
  await see(page, `Domain moved to another shop ${domain}`);
  await page.goto(`/app/stores/${domain}`);
  await see(page, `Domain moved here from another store ${domain}`);
  expect(addressOf(page)).toBe(`/app/stores/${second.shop.domain}`);
});
