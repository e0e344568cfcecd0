import { expect, test } from "vitest";
import { checkAppearance, openPageAs } from "../support/browser.ts";
import { asFields, bareStore, pageHandle } from "../support/content.ts";
import { shopify } from "../support/stack.ts";
import { answer, contentAddress, dialogOf, field, openHome, save, settled } from "./content-steps.ts";
import { follow, press, see } from "./journeys.ts";

const HOME = pageHandle("home");

test.each([
  ["Keep mine", "Mine"],
  ["Keep theirs", "Theirs"],
])("where both changed one field, the person chooses: %s", async (choice, title) => {
  const { page, meanwhile, home } = await openHome();
  await field(page, "Title").fill("Mine");
  await meanwhile({ fields: { title: "Theirs", layout: "[2]" } });
  await press(page, "Save");
  await see(page, "These changes of theirs are kept");
  await answer(page, "Cancel");
  expect(await field(page, "Title").inputValue()).toBe("Mine");
  expect(await home()).toMatchObject({ title: "Theirs" });

  await press(page, "Save");
  await page.getByRole("radio", { name: choice }).check();
  await answer(page, "Save as a draft");
  await settled(page);
  expect(await home()).toEqual({ status: "DRAFT", title, layout: "[2]" });
  expect(await field(page, "Title").inputValue()).toBe(title);
});

test("reading the entry again in the background does not move a draft's base", async () => {
  const { page, meanwhile, home } = await openHome();
  await field(page, "Title").fill("Mine");
  await meanwhile({ fields: { title: "Theirs" } });
  const notice = page.getByText("This entry was changed after you began editing");
  await expect
    .poll(async () => {
      await page.evaluate(() => dispatchEvent(new Event("visibilitychange")));
      return notice.count();
    })
    .toBe(1);
  await press(page, "Save");
  await see(page, "You both changed Title");
  expect(await home()).toMatchObject({ title: "Theirs" });
});

test("a save does not go live unasked, when the entry was published meanwhile", async () => {
  const { page, meanwhile, home } = await openHome();
  await field(page, "Title").fill("Half done");
  await meanwhile({ status: "ACTIVE" });
  await press(page, "Save");
  await see(page, "It was published meanwhile");
  expect(await home()).toMatchObject({ title: "Home" });
  await checkAppearance(page, "content-published-meanwhile");
  await answer(page, "Save and go live");
  await settled(page);
  expect(await home()).toMatchObject({ status: "ACTIVE", title: "Half done" });
});

test("an entry that was deleted meanwhile can be saved again, whole", async () => {
  const { page, shop, home } = await openHome();
  await field(page, "Title").fill("Mine");
  await shopify.deleteMetaobject(shop, HOME);
  await press(page, "Save");
  await see(page, "Someone deleted this entry");
  await answer(page, "Save as a draft");
  await settled(page);
  expect(await home()).toEqual({ status: "DRAFT", title: "Mine", layout: "[1]" });
});

test("publishing and deleting first show a change that the person has not seen", async () => {
  const { page, meanwhile, home } = await openHome();
  await meanwhile({ fields: { title: "Unseen" } });
  await press(page, "Publish");
  await dialogOf(page).getByRole("insertion").getByText("Unseen").waitFor();
  expect(await home()).toMatchObject({ status: "DRAFT" });
  await answer(page, "Publish");
  await see(page, "Published");
  await settled(page);

  await press(page, "Delete");
  await meanwhile({ fields: { title: "Precious" } });
  await answer(page, "Delete");
  await dialogOf(page).getByRole("insertion").getByText("Precious").waitFor();
  expect(await home()).toMatchObject({ status: "ACTIVE" });
  await checkAppearance(page, "content-delete-conflict");
  await answer(page, "Delete anyway");
  await see(page, "No entries yet");
  expect(await home()).toBeUndefined();
});

test("a large layout's history is folded, and a restore that would now go live asks again", async () => {
  const sections = Array.from({ length: 3000 }, (_, n) => ({ type: "text", text: `Paragraph ${n}` }));
  const layout = JSON.stringify(sections);
  const { page, meanwhile, home, save: saveElsewhere } = await openHome(layout);
  await saveElsewhere("home", { fields: asFields({ layout: layout.replace("Paragraph 1500", "Changed") }) });
  await follow(page, "History");
  await page.getByRole("button", { name: "What changed" }).first().click();
  await see(page, "Show 6,000 unchanged lines");
  expect((await page.getByRole("figure").innerText()).split("\n").length).toBeLessThan(20);

  await page.getByRole("button", { name: "Restore" }).last().click();
  await see(page, "It stays a draft, which shoppers cannot see.");
  await meanwhile({ status: "ACTIVE" });
  await answer(page, "Restore");
  await see(page, "Restoring goes live at once.");
  expect((await home()).layout).toContain("Changed");
  await answer(page, "Restore");
  await see(page, "Restored.");
  expect(await home()).toEqual({ status: "ACTIVE", title: "Home", layout });

  // Formatted, it is more than Shopify takes.
  await field(page, "Layout").press("ControlOrMeta+Home");
  await page.keyboard.press("ArrowRight");
  await page.keyboard.type("0,");
  await save(page);
  expect((await home()).layout).toBe(`[0,${layout.slice(1)}`);
});

test("a restore names the fields that no longer fit", async () => {
  const name = { key: "name", type: "single_line_text_field" } as const;
  const store = await bareStore({ shop: { definitions: [{ type: "mug", fields: [name, { ...name, key: "size" }] }] } });
  const handle = { type: "mug", handle: "tall" };
  await store.save(handle, { fields: asFields({ name: "Tall", size: "large" }) });
  await store.remove(handle);
  await shopify.define(store.shop, { type: "mug", fields: [name, { key: "size", type: "number_integer" }] });
  const page = await openPageAs(store.owner, contentAddress(store.domain, { view: "deleted" }));
  await press(page, "Restore");
  await see(page, "Restoring goes live at once.");
  await answer(page, "Restore");
  await see(page, /^What no longer fits this type was left out: Size\./);
  await answer(page, "Open the entry");
  expect(await field(page, "Name").inputValue()).toBe("Tall");
});
