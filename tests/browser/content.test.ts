import { expect, test } from "vitest";
import { checkAppearance, openPageAs } from "../support/browser.ts";
import { call } from "../support/call.ts";
import { shopify } from "../support/stack.ts";
import { addMember, connectedStore, HANDLE } from "../support/stores.ts";
import { field, notesOf, typeCode } from "./content-steps.ts";
import { follow, press, see } from "./journeys.ts";

async function storeWithEntry() {
  const store = await connectedStore();
  async function save(values: Record<string, string>) {
    const fields = Object.entries(values).map(([key, value]) => ({ key, value }));
    const body = { domain: store.domain, handle: HANDLE, fields };
    expect((await call("kustomizer_shopify_metaobject_upsert", body, { user: store.owner })).status).toBe(200);
  }
  await save({ title: "<b>Summer</b> sale", settings: '{\n  "theme": "sand",\n  "columns": 3\n}' });
  return { ...store, save, path: `/app/content?${new URLSearchParams({ store: store.domain, ...HANDLE })}` };
}

test("Shopify's errors stand beside their fields, a draft is kept, and only changes are saved", async () => {
  const { owner, shop, path, save } = await storeWithEntry();
  const page = await openPageAs(owner, path);
  expect(await field(page, "Title").inputValue()).toBe("<b>Summer</b> sale");
  await field(page, "Count").fill("many");
  await typeCode(page, "Settings", "{");
  await press(page, "Save");
  await see(page, "Value must be an integer.");
  expect(await notesOf(page, "Count")).toMatch(/^Value must be an integer\./);
  expect(await field(page, "Settings").getAttribute("aria-description")).toBe(
    "Line 1, column 2: a closing } is missing.",
  );
  expect(await notesOf(page, "Title")).toBe("");
  await checkAppearance(page, "content-refused");

  await follow(page, "Dashboard");
  await see(page, "Your stores");
  await checkAppearance(page, "dashboard");
  await page.goBack();
  expect(await field(page, "Count").inputValue()).toBe("many");

  await field(page, "Count").fill("7");
  await typeCode(page, "Settings", "{}");
  await save({ title: "Changed by a colleague" });
  await shopify.addFault(shop, {
    on: "graphql",
    operation: "metaobjectUpsert",
    kind: "gateway-error",
    times: "until-cleared",
  });
  await press(page, "Save");
  await see(page, /^Reference for support/);
  await shopify.clearFaults(shop);
  await press(page, "Save");
  await see(page, "Saved to Shopify.");
  const [{ values }] = await shopify.metaobjects(shop);
  expect(Object.fromEntries(values.map(({ key, value }) => [key, value]))).toEqual({
    title: "Changed by a colleague",
    settings: "{}",
    count: "7",
  });
  expect(await field(page, "Title").inputValue()).toBe("Changed by a colleague");
  await see(page, "Someone else changed Title meanwhile");
});

test("a reader sees a store and its content, and can change neither", async () => {
  const { domain, path } = await storeWithEntry();
  const reader = await addMember(domain, "reader");
  const page = await openPageAs(reader, path);
  await see(page, "Read-only");
  for (const name of ["Title", "Settings", "Count"]) expect(await field(page, name).isEditable()).toBe(false);
  expect(await page.getByRole("button", { name: /Save|Delete|Format/ }).count()).toBe(0);
  await checkAppearance(page, "content-reader");
  await follow(page, "History");
  await press(page, "What changed");
  await see(page, "<b>Summer</b> sale");
  expect(await page.getByRole("button", { name: "Restore" }).count()).toBe(0);
  await follow(page, "Kustomizer Config");
  await page.getByRole("table", { name: "Entries" }).waitFor();
  expect(await page.getByRole("link", { name: "New entry" }).count()).toBe(0);

  await page.goto(`/app/stores/${domain}`);
  await see(page, "View content");
  expect(await page.getByRole("button", { name: /Rename|Disconnect|token/ }).count()).toBe(0);
});

test("an uninstall whose webhook never came leads to a reconnection", async () => {
  const { owner, shop, path } = await storeWithEntry();
  await shopify.uninstall(shop, { deliver: false });
  const page = await openPageAs(owner, path);
  await see(page, "This store needs reconnecting");
  await follow(page, "Stores");
  await see(page, "Needs reconnecting");
  await checkAppearance(page, "stores-reconnect");

  await follow(page, "Reconnect on Shopify");
  await press(page, "Install");
  await see(page, /is connected to Shopify$/);
  expect(await page.getByText("Needs reconnecting").count()).toBe(0);
});
