import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { createUser } from "../support/accounts.ts";
import { withKey } from "../support/api-keys.ts";
import { checkAppearance, openPageAs } from "../support/browser.ts";
import { call } from "../support/call.ts";
import { storeTeam } from "../support/teams.ts";
import { uniqueName } from "../support/unique.ts";
import { press, see } from "./journeys.ts";

/** The server does each request, and no answer arrives, until the returned function is called. */
async function loseAnswers(page: Page, name: string) {
  await page.route(`**/${name}`, async (route) => {
    await route.fetch();
    await route.abort();
  });
  return () => page.unroute(`**/${name}`);
}

async function beginKey(page: Page, name: string) {
  await press(page, "Create key");
  await page.getByLabel("Name", { exact: true }).fill(name);
}

test("a key is made once and shown, after a double click, Cancel, or a lost answer", async () => {
  const store = await storeTeam();
  const { owner, domain } = store;
  const page = await openPageAs(owner, `/app/stores/${domain}/api-keys`);
  async function expectShownKey() {
    const key = await page.getByLabel("API key", { exact: true }).inputValue();
    expect((await call("store_credits_get", { domain }, withKey(key))).status).toBe(200);
    await press(page, "Done");
  }

  await beginKey(page, "Cancelled");
  const answer = Promise.withResolvers<void>();
  await page.route("**/store_api_key_create", (route) => answer.promise.then(() => route.continue()), { times: 1 });
  await press(page, "Create");
  await page.locator(".dialog .spinner").waitFor();
  await page.getByRole("button", { name: "Cancel" }).click({ force: true });
  await page.keyboard.press("Escape");
  answer.resolve();
  await expectShownKey();

  await beginKey(page, "Twice");
  await page.getByRole("button", { name: "Create", exact: true }).evaluate((button) => {
    for (const detail of [1, 2])
      button.dispatchEvent(new MouseEvent("click", { bubbles: true, cancelable: true, detail }));
  });
  await expectShownKey();

  await beginKey(page, "Lost");
  const mend = await loseAnswers(page, "store_api_key_create");
  await press(page, "Create");
  await see(page, /^It may have been made/);
  await checkAppearance(page, "key-lost");
  await mend();
  await press(page, "Create");
  await expectShownKey();
  const { keys } = (await store.send("store_api_key_list", owner)).body;
  expect(keys.map(({ name }) => name)).toEqual(["Lost", "Twice", "Cancelled"]);
});

test("an organization whose answer was lost is opened", async () => {
  const page = await openPageAs(await createUser(), "/app/organizations");
  await press(page, "New organization");
  await page.getByLabel("Name", { exact: true }).fill(uniqueName("agency"));
  const mend = await loseAnswers(page, "organization_create");
  await press(page, "Create");
  await page.getByRole("alert").waitFor();
  await mend();
  await press(page, "Create");
  await see(page, "0 stores · 1 member");
});

test("an account whose deletion lost its answer is said to be deleted", async () => {
  const user = await createUser();
  const page = await openPageAs(user, "/app/account");
  await loseAnswers(page, "account_delete");
  await press(page, "Delete account");
  await page.getByLabel("Type your email address").fill(user.email);
  await press(page, "Delete my account");
  await see(page, "Your account is deleted");
});

test("a domain that was added or removed meanwhile is not said to be added or removed", async () => {
  const { owner, domain, send } = await storeTeam();
  const page = await openPageAs(owner, `/app/stores/${domain}/domains`);
  await press(page, "Add a domain");
  await send("store_domain_add", owner, { alias: "localhost" });
  await page.getByLabel("Domain", { exact: true }).fill("http://localhost:4200/");
  await press(page, "Add");
  await see(page, "The store has this domain already.");
  await press(page, "Remove localhost");
  await send("store_domain_remove", owner, { alias: "localhost" });
  await press(page, "Remove domain");
  await see(page, "The domain had been removed already.");
});
