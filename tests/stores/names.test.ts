import { expect, test } from "vitest";
import { createUser } from "../support/accounts.ts";
import { call } from "../support/call.ts";
import { openApp } from "../support/embedded.ts";
import { insertLegacyShop } from "../support/legacy.ts";
import { shopify, sql } from "../support/stack.ts";
import { connectedStore } from "../support/stores.ts";
import { uniqueDomain, uniqueShop } from "../support/unique.ts";

async function namedStore(displayName: string, options = {}) {
  const { owner: user, shop } = await connectedStore({ ...options, shop: { displayName, ...options.shop } });
  const { domain } = shop;
  return {
    domain,
    name: async () => (await call("store_get", { domain }, { user })).body.store.name,
    rename: (name: string) => call("store_rename", { domain, name }, { user }),
    /** Opening the app asks Shopify about the shop, as the daily check does. */
    async renameShop(displayName: string) {
      await shopify.updateShop(shop, { displayName });
      await openApp(shop);
    },
  };
}

test("a store follows its shop's name until it is renamed, and again once it is given that name back", async () => {
  const store = await namedStore("Atelier", { domain: uniqueDomain() });
  expect(await store.name()).toBe("Atelier");
  await store.renameShop("Atelier & Co");
  expect(await store.name()).toBe("Atelier & Co");

  await store.rename("Outlet");
  await store.renameShop("Atelier Paris");
  expect(await store.name()).toBe("Outlet");

  await store.rename("Atelier Paris");
  await store.renameShop("Atelier Lyon");
  expect(await store.name()).toBe("Atelier Lyon");
});

test("a shop's name is made one line that fits, and a blank one is ignored", async () => {
  const store = await namedStore(` Café\r\n\0${"🛍".repeat(200)}`);
  expect(await store.name()).toBe(`Café ${"🛍".repeat(115)}`);
  await store.renameShop("  ");
  expect(await store.name()).toMatch(/^Café/);
});

test.each([
  ["takes its shop's name", false, "Atelier"],
  ["keeps it, if its owner chose it", true, undefined],
])("a store from before we knew shops' names, called by its domain, %s", async (_, isChosen, expected) => {
  const store = await namedStore("Atelier");
  if (isChosen) await store.rename(store.domain);
  await sql`update stores set name = domain, shop_name = null where domain = ${store.domain}`;
  await store.renameShop("Atelier");
  expect(await store.name()).toBe(expected ?? store.domain);
});

test("a name from the old app was someone's choice, and stays", async () => {
  const [owner, name] = [await createUser(), uniqueShop()];
  await insertLegacyShop({ name: "Outlet", shopifyDomain: name, allowedDomains: [], ownerEmail: owner.email });
  expect(await (await namedStore("Atelier", { owner, shop: { name } })).name()).toBe("Outlet");
});
