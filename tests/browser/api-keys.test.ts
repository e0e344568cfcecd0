import { expect, test } from "vitest";
import { withKey } from "../support/api-keys.ts";
import { checkAppearance, openPageAs } from "../support/browser.ts";
import { call } from "../support/call.ts";
import { kustomizer } from "../support/cli.ts";
import { addMember, connectedStore } from "../support/stores.ts";
import { follow, press, see } from "./journeys.ts";

test("an owner creates, renames and revokes a key, and every member sees the credits that it spent", async () => {
  const { owner, domain } = await connectedStore();
  await kustomizer(["credits", "grant", domain, "1500", "--description", "Welcome"]);
  const page = await openPageAs(owner, `/app/stores/${domain}/api-keys`);
  await see(page, "This store has no API keys.");
  await press(page, "Create key");
  await page.getByLabel("Name", { exact: true }).fill("<b>Build</b> server");
  await page.getByLabel("Access").selectOption("Read and write");
  expect(await page.getByRole("dialog").innerText()).toContain(`(${domain})`);
  await checkAppearance(page, "key-create");
  await press(page, "Create");
  const text = await page.getByLabel("API key", { exact: true }).inputValue();
  await checkAppearance(page, "key-created");
  await press(page, "Done");

  const spend = (idempotency_key: string) =>
    call("store_credits_spend", { domain, amount: 25, idempotency_key, description: "Render" }, withKey(text));
  expect((await spend("first")).status).toBe(200);
  await follow(page, "Credits");
  await see(page, "1,475 credits");
  await checkAppearance(page, "credits");
  await follow(page, "API keys");
  await page.reload();
  const keys = page.getByRole("table", { name: "API keys" });
  expect(await keys.innerText()).toContain(`wk_…${text.slice(-4)}`);
  expect(await keys.innerText()).not.toContain("Never");
  await checkAppearance(page, "keys");

  await press(page, "Rename <b>Build</b> server");
  await page.getByLabel("Name", { exact: true }).fill("Renderer");
  await press(page, "Save");
  await press(page, "Revoke Renderer");
  await press(page, "Revoke key");
  await see(page, "This store has no API keys.");
  expect((await spend("second")).status).toBe(401);

  const readersPage = await openPageAs(await addMember(domain, "reader"), `/app/stores/${domain}/credits`);
  await see(readersPage, "1,475 credits");
  expect(await readersPage.getByRole("table", { name: "Ledger" }).innerText()).toMatch(/<b>Build<\/b> server.*-25/s);
  await follow(readersPage, "API keys");
  await see(readersPage, "Only this store's owner can see and create its API keys.");
  expect(await readersPage.getByRole("heading", { name: "API keys" }).count()).toBe(0);
});
