import { expect, test } from "vitest";
import { createUser } from "../support/accounts.ts";
import { checkAppearance, openPageAs } from "../support/browser.ts";
import { shopify, sql } from "../support/stack.ts";
import { connectedStore } from "../support/stores.ts";
import { uniqueDomain, uniqueName } from "../support/unique.ts";
import { addressOf, follow, press, see } from "./journeys.ts";

test("the owner renames a store, disconnects it, and pastes a custom app's token", async () => {
  const { owner, shop, domain } = await connectedStore({ domain: uniqueDomain() });
  const page = await openPageAs(owner, `/app/stores/${shop.domain}`);
  await see(page, /^Starter/);
  await checkAppearance(page, "store");

  await page.getByRole("button", { name: "Rename" }).press("Enter");
  await page.getByLabel("Name", { exact: true }).fill("  ");
  await page.keyboard.press("Enter");
  await see(page, "Must not be empty.");
  await checkAppearance(page, "store-rename");
  const name = `<img src=x> & ${"W".repeat(90)}`;
  await page.getByLabel("Name", { exact: true }).fill(name);
  await page.keyboard.press("Enter");
  await page.getByRole("heading", { name, level: 1 }).waitFor();
  await expect.poll(() => page.locator(":focus").innerText()).toBe("Rename");

  await follow(page, "Connection");
  await see(page, "write_metaobjects");
  await checkAppearance(page, "store-connection");
  await press(page, "Disconnect");
  await expect.poll(() => page.locator(":focus").innerText()).toBe("Cancel");
  await checkAppearance(page, "store-disconnect");
  await page.getByRole("alertdialog").getByRole("button", { name: "Disconnect" }).click();
  await see(page, "Disconnected");

  await press(page, "Use a custom app's token");
  await see(page, "Only for a custom app that already exists");
  await checkAppearance(page, "store-paste-token");
  await page.getByLabel("Admin API access token").fill(uniqueName("wrong"));
  await press(page, "Check and save");
  await see(page, /^Shopify does not accept this token/);
  const { access_token: token } = await shopify.issueToken(shop, { kind: "custom-app" });
  await page.getByLabel("Admin API access token").fill(` ${token} `);
  await press(page, "Check and save");
  await see(page, "Connected");
  await see(page, "A custom app's token");
  expect(await page.content()).not.toContain(token);

  const stranger = await openPageAs(await createUser(), `/app/stores/${domain}`);
  await see(stranger, /^None of your stores has this domain/);
});

test("older activity and older credits are shown on request", async () => {
  const { owner, domain } = await connectedStore();
  await sql`
    select internal.grant_credits(id, n, null, null), internal.log_activity(id, 'license.changed', 'operator')
    from stores, generate_series(1, 11) as n where domain = ${domain}`;
  const page = await openPageAs(owner, `/app/stores/${domain}`);
  await see(page, "Licence changed");

  for (const [name, total] of Object.entries({ Credits: 11, Activity: 13 })) {
    await follow(page, name);
    const section = page.getByRole("region", { name, exact: true });
    await expect.poll(() => section.locator("tbody tr").count()).toBe(10);
    await section.getByRole("button", { name: "Show older" }).click();
    await expect.poll(() => section.locator("tbody tr").count()).toBe(total);
    expect(await section.getByRole("button").count()).toBe(0);
    await checkAppearance(page, `store-${name.toLowerCase()}`);
  }
});

test("a list that fails to load can be tried again", async () => {
  const { owner, domain } = await connectedStore();
  const page = await openPageAs(owner);
  await page.route("**/owner_store_connections_get", (route) => route.abort());
  await page.goto("/app/stores");
  await see(page, /could not be reached/);
  await checkAppearance(page, "stores-failed");
  await page.unrouteAll();
  await press(page, "Try again");
  await page.getByRole("row", { name: domain }).waitFor();
});

test("1,500 stores are paged, searched and picked from", async () => {
  const user = await createUser();
  const prefix = uniqueName("many");
  await sql`
    with added as (
      insert into stores (domain, shopify_domain, name)
      select ${prefix} || n || '.example', ${prefix} || n || '.myshopify.com', 'Brand ' || n
      from generate_series(1, 1500) as n
      returning id, domain, shopify_domain
    ), named as (
      insert into store_domains (domain, store_id) select unnest(array[domain, shopify_domain]), id from added
    )
    insert into store_users (store_id, email, role, status) select id, ${user.email}, 'admin', 'active' from added`;
  const page = await openPageAs(user, "/app/stores");
  await see(page, "1–25 of 1,500");
  await press(page, "Next");
  await follow(page, "Brand 26");
  await page.getByRole("heading", { name: "Brand 26" }).waitFor();
  await page.goBack();
  await see(page, "26–50 of 1,500");

  const rows = page.locator("tbody tr");
  await page.getByLabel("Search").fill("brand 149");
  await expect.poll(() => rows.count()).toBe(11);
  await checkAppearance(page, "stores-many");
  await page.getByLabel("Search").fill(` HTTPS://www.${prefix}1500.example/pages/a `);
  await expect.poll(() => rows.getByRole("link", { name: /^Brand/ }).allInnerTexts()).toEqual(["Brand 1500"]);
  await page.getByLabel("Status").selectOption("No problems");
  await see(page, "No store matches");

  await follow(page, "Content");
  await page.getByRole("combobox", { name: "Store" }).press("Enter");
  await page.getByLabel("Search your stores").fill("brand 123");
  await expect.poll(() => page.getByRole("option").count()).toBe(11);
  await checkAppearance(page, "store-picker");
  await page.getByLabel("Search your stores").fill("brand 1234");
  await expect.poll(() => page.getByRole("option").count()).toBe(1);
  await page.keyboard.press("Enter");
  await expect.poll(() => addressOf(page)).toBe(`/app/content?store=${prefix}1234.myshopify.com`);
});

test("on a phone, the navigation opens from a menu", async () => {
  const page = await openPageAs(await createUser());
  await page.setViewportSize({ width: 320, height: 640 });
  await page.getByRole("navigation", { name: "Main" }).waitFor({ state: "hidden" });
  await press(page, "Menu");
  await follow(page, "Content");
  await see(page, "No stores yet");
  expect(await page.getByRole("navigation", { name: "Main" }).isVisible()).toBe(false);
  expect(await page.locator(":focus").getAttribute("id")).toBe("main");
  expect(await page.title()).toBe("Content · Kustomizer");
});
