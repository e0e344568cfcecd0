import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { createUser } from "../support/accounts.ts";
import { checkAppearance, openPageAs } from "../support/browser.ts";
import { bareStore } from "../support/content.ts";
import { startPartner } from "../support/partners.ts";
import { shopify, sql, stack } from "../support/stack.ts";
import { addMember } from "../support/stores.ts";
import { editorRole, organizationTeam, storeTeam } from "../support/teams.ts";
import { addressOf, follow, press, see } from "./journeys.ts";

const waiting = (page: Page) => page.getByRole("region", { name: "Waiting for you" });

test("the guide gives way to recent changes once a page is published, and stays away", async () => {
  const store = await bareStore({ shop: { displayName: "Atelier" } });
  const page = await openPageAs(store.owner);
  await see(page, "1 of 3 steps done");
  expect(addressOf(page)).toBe(`/app/dashboard?store=${store.domain}`);
  expect(await waiting(page).count()).toBe(0);
  await checkAppearance(page, "dashboard-new");

  await store.saveTitle("sale", "Summer sale", { status: "ACTIVE" });
  await store.save("sale", { status: "DRAFT" });
  await page.reload();
  await page.getByRole("table", { name: "Recent changes" }).getByText("Unpublished").waitFor();
  expect(await page.getByText("Set-up guide").count()).toBe(0);

  const hrefOf = (name: string) => page.getByRole("link", { name }).getAttribute("href");
  const shopUrl = `${stack.env.SHOPIFY_ORIGIN_OVERRIDE}/${store.domain}`;
  expect([await hrefOf("View storefront"), await hrefOf("Shopify admin")]).toEqual([shopUrl, `${shopUrl}/admin`]);
});

test("a page that was published in Shopify's own admin ends the guide too, and a reader gets none", async () => {
  const store = await bareStore({ shop: { settings: { indexLagMs: 0 } } });
  const readersPage = await openPageAs(await addMember(store.domain, "reader"));
  await see(readersPage, "This store has no pages yet.");
  await checkAppearance(readersPage, "dashboard-reader");

  await store.editOutside("sale", { title: "Summer sale" }, "ACTIVE");
  const page = await openPageAs(store.owner);
  await page.getByRole("region", { name: "Your pages" }).getByText("Summer sale").waitFor();
  for (const each of [page, readersPage]) expect(await each.getByText("Set-up guide").count()).toBe(0);
});

test("it lists what waits in every store, and each leads to where it is settled", async () => {
  const store = await bareStore({ shop: { displayName: "Atelier" }, token: { scopes: ["write_metaobjects"] } });
  const { owner } = store;
  const [broken, narrowed, asked, joined, agency, partner] = await Promise.all([
    ...["Broken", "Narrowed", "Outlet"].map((displayName) => storeTeam({ owner, shop: { displayName } })),
    storeTeam({ shop: { displayName: "Ending" } }),
    organizationTeam(),
    startPartner(),
  ]);
  await store.saveTitle("sale", "Summer sale", { status: "ACTIVE" });
  await shopify.uninstall(broken.shop, { deliver: false });
  await broken.send("kustomizer_shopify_definition_list", owner);
  await shopify.setScopes(narrowed.shop, ["read_metaobjects"]);
  await partner.example.connect(asked.domain);
  await joined.join("admin", owner);
  await sql`select internal.set_license(${joined.owner.email}, jsonb_build_object('expires_at', now() + interval '3 days'))`;
  await agency.invite(agency.owner, owner.email, "admin");

  const page = await openPageAs(owner, `/app/dashboard?store=${store.domain}`);
  const item = (text: string | RegExp) => waiting(page).getByRole("listitem").filter({ hasText: text });
  const texts = [
    "An app asks to connect to Outlet",
    /Broken.*Needs reconnecting/,
    /Narrowed.*Missing permission/,
    /Ending.*Licence ends soon/,
    "Let Kustomizer list your types of content",
    "You are invited to the organization Agency",
  ];
  for (const text of texts) await item(text).waitFor();
  expect(await item(/./).allTextContents()).toEqual(texts.map((text) => expect.stringMatching(text)));
  await checkAppearance(page, "dashboard-full");

  await item("Outlet").getByRole("link", { name: "Review" }).click();
  await page.getByRole("button", { name: "Approve" }).waitFor();
  expect(addressOf(page)).toBe(`/app/integrations?store=${asked.domain}`);
  await page.goBack();
  await item("Broken").getByRole("link", { name: "View" }).click();
  await see(page, "This store needs reconnecting");
  await checkAppearance(page, "dashboard-reconnect");
  await press(page, "Accept invitation");
  await see(page, "0 stores · 2 members");
});

test("someone with no store accepts an invitation from the dashboard", async () => {
  const [team, guest] = await Promise.all([storeTeam({ shop: { displayName: "Atelier" } }), createUser()]);
  await team.invite(team.owner, guest.email);
  const page = await openPageAs(guest);
  await see(page, `You are invited to Atelier (${team.domain})`);
  await checkAppearance(page, "dashboard-invited");
  await press(page, "Accept invitation");
  await page.getByRole("heading", { name: "Atelier", level: 1 }).waitFor();
  expect(await editorRole(guest, team.domain)).toBe("reader");
  await follow(page, "Dashboard");
  await see(page, "Your pages");
  expect(await waiting(page).count()).toBe(0);
});
