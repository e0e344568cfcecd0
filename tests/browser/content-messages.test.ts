import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { pageHandle } from "../support/content.ts";
import { shopify, sql } from "../support/stack.ts";
import { answer, field, openHome, save, settled, stored, typeCode } from "./content-steps.ts";
import { follow, press, see } from "./journeys.ts";

/** The next such call is carried out, then `meanwhile`, and its answer is lost. The client sends it again. */
function loseAnswer(page: Page, operation: string, meanwhile: () => Promise<unknown>) {
  const lose = async (route) => {
    await route.fetch();
    await meanwhile();
    await route.abort();
  };
  return page.route(`**/*_${operation}`, lose, { times: 1 });
}

/** Dismisses the one toast that there is, and gives its words. */
async function told(page: Page) {
  const toast = page.locator(".toast");
  const words = await toast.innerText();
  await toast.getByLabel("Dismiss").click();
  await toast.waitFor({ state: "detached" });
  return words;
}

test("making a page a second time says that its handle is taken, and not that it is live", async () => {
  const { page, shop } = await openHome();
  async function publishFlashSale() {
    await follow(page, "Page");
    await follow(page, "New entry");
    await field(page, "Title").fill("Flash sale");
    await press(page, "Save and publish");
  }
  await publishFlashSale();
  expect(await told(page)).toBe("Published. It is live now.");
  await settled(page);
  await press(page, "Unpublish");
  expect(await told(page)).toMatch(/^Unpublished/);
  await publishFlashSale();
  await see(page, "“Flash sale” already has the handle flash-sale. Choose another.");
  expect(await page.locator(".toast").count()).toBe(0);
  expect(await stored(shop, "flash-sale")).toMatchObject({ status: "DRAFT" });
});

test("a second copy of a page is an entry of its own", async () => {
  const { page, shop } = await openHome();
  await follow(page, "Duplicate");
  await see(page, "Copy of Home");
  await press(page, "Save");
  await page.waitForURL(/handle=home-copy/);
  await page.goBack();
  await follow(page, "Duplicate");
  await see(page, "Copy of Home");
  await press(page, "Save");
  await see(page, "“Home” already has the handle home-copy. Choose another.");
  await field(page, "Handle").fill("home-again");
  await save(page);
  expect((await shopify.metaobjects(shop)).map(({ handle }) => handle)).toEqual(["home", "home-copy", "home-again"]);
});

test("an answer that comes after somebody else's change does not speak of the entry as it was", async () => {
  const { page, home, save: saveElsewhere, saveTitle } = await openHome();
  await loseAnswer(page, "upsert", () => saveElsewhere("home", { status: "DRAFT" }));
  await field(page, "Title").fill("Mine");
  await press(page, "Save and publish");
  expect(await told(page)).toBe("Your change went through, but the entry has changed again since.");
  await settled(page);
  await see(page, "Hidden from shoppers.");

  await follow(page, "History");
  await page.getByRole("button", { name: "Restore" }).last().click();
  await see(page, "It stays a draft, which shoppers cannot see.");
  await loseAnswer(page, "restore", () => saveTitle("home", "Theirs"));
  await answer(page, "Restore");
  expect(await told(page)).toBe("Your change went through, but the entry has changed again since.");
  await page.getByRole("heading", { name: "Theirs" }).waitFor();

  await loseAnswer(page, "delete", () => saveTitle("home", "Back"));
  await press(page, "Delete");
  await answer(page, "Delete");
  expect(await told(page)).toBe("Your change went through, but the entry has changed again since.");
  await page.getByRole("heading", { name: "Back" }).waitFor();
  expect(await home()).toMatchObject({ title: "Back" });
});

test("a restore that changes nothing, and a deletion that somebody else made first, say so", async () => {
  const { page, shop } = await openHome();
  await follow(page, "History");
  await press(page, "Restore");
  await see(page, "No field differs.");
  await answer(page, "Restore");
  expect.soft(await told(page)).toBe("It already had these values, so nothing changed.");

  await press(page, "Delete");
  await shopify.deleteMetaobject(shop, pageHandle("home"));
  await answer(page, "Delete");
  expect(await told(page)).toBe("This entry had already been deleted.");
});

test("one's own save, whose answer never came, is not called somebody else's", async () => {
  const { page, meanwhile, home } = await openHome();
  await field(page, "Title").fill("Mine");
  await pressUnanswered(page, "Save");

  await field(page, "Title").fill("Mine again");
  await meanwhile({ fields: { layout: "[2]" } });
  await press(page, "Save");
  await see(page, "Someone else changed Layout meanwhile");
  await settled(page);
  expect(await home()).toMatchObject({ title: "Mine again", layout: "[2]" });
});

/** Presses a button whose request is carried out, and none of whose answers come. */
async function pressUnanswered(page: Page, button: string) {
  await page.route("**/*_upsert", (route) => route.fetch().then(() => route.abort()));
  await press(page, button);
  await page.locator(".save-bar").getByRole("alert").waitFor();
  await page.unrouteAll({ behavior: "wait" });
}

test("a value can be put back after an unanswered publish, even after a reload", async () => {
  const { page, home } = await openHome();
  await field(page, "Title").fill("Mine");
  await typeCode(page, "Layout", "[2]");
  await pressUnanswered(page, "Save and publish");
  page.on("dialog", (dialog) => dialog.accept());
  await page.reload();

  await field(page, "Title").fill("Home");
  await press(page, "Save");
  await page.locator(".toast, .dialog").waitFor();
  expect(await home()).toMatchObject({ title: "Home", status: "ACTIVE" });
});

test("discarding after an unanswered save does not say that the changes are gone", async () => {
  const { page } = await openHome();
  await field(page, "Title").fill("Mine");
  await pressUnanswered(page, "Save");
  await press(page, "Discard changes");
  await answer(page, "Discard");
  expect(await told(page)).toBe("The form is reset. Your last save got no answer, and may have gone through.");
});

test("a save that may have been made, and then undone by a colleague, is not made again unasked", async () => {
  const { page, domain, saveTitle, home } = await openHome();
  await field(page, "Title").fill("Mine");
  await page.route(
    "**/*_upsert",
    async (route) => {
      await route.fetch();
      // As a process leaves its key if it dies after Shopify has taken the write.
      await sql`
        update internal.idempotency_keys set outcome = jsonb_build_object('lease_id', 'dead', 'after', 0)
        from internal.entry_versions join stores on stores.id = store_id where request = key_hash and domain = ${domain}`;
      await saveTitle("home", "Home");
      await route.abort();
    },
    { times: 1 },
  );
  await press(page, "Save");
  await page.locator(".toast, .dialog").waitFor();
  expect(await home()).toMatchObject({ title: "Home" });
  await see(page, "Your save may have gone through before their change");
});

test("a restore that is answered late leaves what was typed meanwhile", async () => {
  const { page, shop } = await openHome();
  await follow(page, "History");
  await press(page, "Restore");
  await see(page, "No field differs.");
  const hold = await shopify.hold(shop, { on: "graphql", operation: "metaobjectUpsert" });
  await answer(page, "Restore");
  await hold.reached();
  await page.goBack();
  await field(page, "Title").fill("Typed since");
  await hold.release();
  await told(page);
  expect(await field(page, "Title").inputValue()).toBe("Typed since");
});
