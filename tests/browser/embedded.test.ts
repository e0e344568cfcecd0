import { expect, test } from "vitest";
import { withKey } from "../support/api-keys.ts";
import { checkAppearance, openPage, openPageAs } from "../support/browser.ts";
import { call } from "../support/call.ts";
import { kustomizer } from "../support/cli.ts";
import { newShop } from "../support/embedded.ts";
import { shopify, stack } from "../support/stack.ts";
import { addMember, connectedStore, HANDLE } from "../support/stores.ts";
import { uniqueEmail } from "../support/unique.ts";
import { addressOf, openInAdmin, press, see, signUp } from "./journeys.ts";

test("a merchant opens the app in Shopify, and ends with a connected store of their own and a key that works", async () => {
  const email = uniqueEmail("owner");
  const shop = await newShop({ email });
  const { domain } = shop;
  const { page, app } = await openInAdmin(shop);
  await see(app, "Connected");
  await see(app, "Owner");
  const key = withKey(await app.getByLabel("API key", { exact: true }).inputValue());
  await checkAppearance(app, "embedded-first-visit");

  const fields = [{ key: "title", value: "From the first key" }];
  expect((await call("kustomizer_shopify_metaobject_upsert", { domain, handle: HANDLE, fields }, key)).status).toBe(
    200,
  );
  const { body } = await call("kustomizer_shopify_metaobject_get", { domain, handle: HANDLE }, key);
  expect(body.metaobject.fields).toContainEqual(expect.objectContaining(fields[0]));

  const [signUpTab] = await Promise.all([
    page.context().waitForEvent("page"),
    app.getByRole("link", { name: "Create an account" }).click(),
  ]);
  const portal = await signUp(signUpTab, email);
  await portal.getByRole("table", { name: "API keys" }).getByText("First key").waitFor();
  expect(addressOf(portal)).toBe(`/app/stores/${domain}`);

  await page.reload();
  const again = page.frameLocator("iframe");
  await again.getByRole("link", { name: "Open the portal" }).waitFor();
  expect(await again.getByLabel("API key").count()).toBe(0);
});

test("after an outage and a retry, staff with no role are told to ask for an invitation", async () => {
  const email = uniqueEmail("staff");
  const { shop } = await connectedStore({ shop: { staff: [{ email }] } });
  await shopify.addFault(shop, { on: "token", kind: "gateway-error", times: "until-cleared" });
  const { app } = await openInAdmin(shop, email);
  await see(app, "Shopify did not answer properly. Try again in a moment.");
  await checkAppearance(app, "embedded-failure");

  await shopify.clearFaults(shop);
  await press(app, "Try again");
  await see(app, `You are not on this store's team. Ask its owner for an invitation to ${email}.`);
  expect(await app.getByRole("link").count()).toBe(0);
  await checkAppearance(app, "embedded-no-role");

  await see(await openPage(`/shopify?shop=${shop.domain}`), "Open Kustomizer from Apps in your Shopify admin.");
});

test("an owner creates, renames and revokes a key, and every member sees the credits that it spent", async () => {
  const { owner, domain } = await connectedStore();
  await kustomizer(["credits", "grant", domain, "1500", "--description", "Welcome"]);
  const page = await openPageAs(owner, `/app/stores/${domain}`, stack.url);
  await see(page, "This store has no API keys.");
  await press(page, "Create key");
  await page.getByLabel("Name", { exact: true }).fill("<b>Build</b> server");
  await page.getByLabel("Access").selectOption("Read and write");
  await checkAppearance(page, "key-create");
  await press(page, "Create");
  const text = await page.getByLabel("API key", { exact: true }).inputValue();
  await checkAppearance(page, "key-created");
  await press(page, "Done");

  const spend = (idempotency_key: string) =>
    call("store_credits_spend", { domain, amount: 25, idempotency_key, description: "Render" }, withKey(text));
  expect((await spend("first")).status).toBe(200);
  await page.reload();
  await see(page, "1,475 credits");
  const keys = page.getByRole("table", { name: "API keys" });
  expect(await keys.innerText()).toContain(`wk_…${text.slice(-4)}`);
  expect(await keys.innerText()).not.toContain("Never");
  await checkAppearance(page, "keys-and-credits");

  await press(page, "Rename <b>Build</b> server");
  await page.getByLabel("Name", { exact: true }).fill("Renderer");
  await press(page, "Save");
  await press(page, "Revoke Renderer");
  await press(page, "Revoke key");
  await see(page, "This store has no API keys.");
  expect((await spend("second")).status).toBe(401);

  const readersPage = await openPageAs(await addMember(domain, "reader"), `/app/stores/${domain}`);
  await see(readersPage, "1,475 credits");
  expect(await readersPage.getByRole("table", { name: "Ledger" }).innerText()).toMatch(/<b>Build<\/b> server.*-25/s);
  expect(await readersPage.getByRole("heading", { name: "API keys" }).count()).toBe(0);
});
