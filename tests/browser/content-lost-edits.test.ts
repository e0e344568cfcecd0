import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { checkAppearance, openPageAs } from "../support/browser.ts";
import { asFields, bareStore } from "../support/content.ts";
import { shopify } from "../support/stack.ts";
import {
  answer,
  codeIn,
  contentAddress,
  dialogOf,
  field,
  notesOf,
  openHome,
  save,
  settled,
  stored,
  typeCode,
} from "./content-steps.ts";
import { follow, openInAdmin, press, see } from "./journeys.ts";

const NAME = { key: "name", type: "single_line_text_field" } as const;
const SIZE = { key: "size", type: "single_line_text_field" } as const;
const DAY = { key: "day", type: "date" } as const;
const PRICE = { key: "price", type: "number_decimal" } as const;
const TALL = { type: "mug", handle: "tall" };

/** A shop with one published mug, and the means to change what fields a mug has. */
async function storeWithMug(fields, values: Record<string, string>) {
  const mug = { type: "mug", displayNameKey: "name", publishable: true };
  const store = await bareStore({ shop: { definitions: [{ ...mug, fields }] } });
  await store.save(TALL, { fields: asFields(values), status: "ACTIVE" });
  return {
    ...store,
    open: (place: Record<string, string> = TALL) => openPageAs(store.owner, contentAddress(store.domain, place)),
    redefine: (fields) => shopify.define(store.shop, { ...mug, fields }),
    tall: () => stored(store.shop, "tall"),
  };
}

const choices = (page: Page) => dialogOf(page).locator(".radio-group strong").allInnerTexts();

test("sections that were swapped are combined only if they have ids, and the result is shown first", async () => {
  const [linen, wool] = ["Linen", "Wool"].map((text) => ({
    type: "text",
    text,
    size: 1,
    align: "left",
    hidden: false,
  }));
  const { page, meanwhile, home } = await openHome(JSON.stringify([linen, wool]));
  async function hideSecondWhileTheySwap(first: object, second: object) {
    await typeCode(page, "Layout", JSON.stringify([first, { ...second, hidden: true }]));
    await meanwhile({ fields: { layout: JSON.stringify([second, first]) } });
    await press(page, "Save");
    await see(page, "You both changed Layout");
  }
  await hideSecondWhileTheySwap(linen, wool);
  expect(await choices(page)).toEqual(["Keep mine", "Keep theirs"]);
  await page.getByRole("radio", { name: "Keep theirs" }).check();
  await answer(page, "Save as a draft");

  const [one, two] = [linen, wool].map((section, id) => ({ id, ...section }));
  await typeCode(page, "Layout", JSON.stringify([one, two]));
  await save(page);
  await hideSecondWhileTheySwap(one, two);
  await page.getByRole("radio", { name: "Keep both" }).check();
  const result = page.getByRole("figure", { name: "What will be saved" });
  expect(await result.innerText()).toContain('"hidden": true');
  expect((await result.boundingBox()).y).toBeLessThan(page.viewportSize().height / 2);
  await checkAppearance(page, "content-keep-both");
  await answer(page, "Save as a draft");
  await settled(page);
  expect(JSON.parse((await home()).layout)).toEqual([{ ...two, hidden: true }, one]);
});

test("a key that both added is a clash", async () => {
  const { page, meanwhile } = await openHome('{"a":1,"b":2,"c":3}');
  await typeCode(page, "Layout", '{"banner":"Mine","a":1,"b":2,"c":3}');
  await meanwhile({ fields: { layout: '{"a":1,"b":2,"c":3,"banner":"Theirs"}' } });
  await press(page, "Save");
  await see(page, "You both changed Layout");
  expect(await choices(page)).toEqual(["Keep mine", "Keep theirs"]);
});

test.each(["the code editor", "its stand-in"])("undo takes back only one's own typing, in %s", async (editor) => {
  const { page, meanwhile, home } = await openHome("10");
  if (editor === "its stand-in") {
    await page.route("**/assets/code-editor-*", (route) => route.abort());
    await page.reload();
  }
  for (const name of ["Layout", "Title"]) {
    await typeCode(page, name, "");
    await see(page, "Unsaved changes");
    await page.keyboard.press("ControlOrMeta+z");
    await settled(page);
  }
  for (const name of ["Layout", "Title"]) await typeCode(page, name, "");
  await meanwhile({ fields: { title: "Theirs", layout: "2" } });
  await field(page, "Title").press("Enter");
  for (const name of ["Layout", "Title"]) {
    await page
      .getByRole("group", { name: `What to keep in ${name}` })
      .getByLabel("Keep theirs")
      .check();
  }
  await answer(page, "Save as a draft");
  await settled(page);

  for (const keys of ["ControlOrMeta+z", "ControlOrMeta+Shift+z"]) {
    for (const name of ["Title", "Layout"]) {
      await field(page, name).press(keys);
      expect.soft(await page.getByText("Unsaved changes").count(), `${keys} in ${name}`).toBe(0);
    }
  }
  await field(page, "Title").fill("Mine");
  await save(page);
  expect(await home()).toMatchObject({ title: "Mine", layout: "2" });
});

test("a field keeps the focus when somebody else's value arrives in it", async () => {
  const { page, meanwhile } = await openHome();
  await field(page, "Layout").focus();
  await meanwhile({ fields: { layout: "2" } });
  await expect
    .poll(async () => {
      await page.evaluate(() => dispatchEvent(new Event("visibilitychange")));
      return codeIn(page, "Layout");
    })
    .toBe("2");
  await page.keyboard.press("End");
  await page.keyboard.type("0");
  expect(await codeIn(page, "Layout")).toBe("20");
});

test("no button saves a date that is half erased, or a number that can be read in two ways", async () => {
  const { open, tall } = await storeWithMug([NAME, DAY, PRICE], { name: "Tall", day: "2027-03-04" });
  const page = await open();
  await page.getByLabel("Day").press("Backspace");
  await press(page, "Save and unpublish");
  await page.getByLabel("Day").and(page.locator(":focus")).waitFor();
  await page.getByLabel("Day").fill("2027-03-05");

  await field(page, "Price").fill("1,250");
  await press(page, "Save and unpublish");
  await field(page, "Price").and(page.locator(":focus")).waitFor();
  expect(await notesOf(page, "Price")).toContain("1,250 can be read in two ways. Write 1250 or 1.25.");
  expect(await tall()).toEqual({ status: "ACTIVE", name: "Tall", day: "2027-03-04" });
  await checkAppearance(page, "content-unclear-number");

  await field(page, "Price").fill("2,5");
  await press(page, "Save and unpublish");
  await settled(page);
  expect(await tall()).toEqual({ status: "DRAFT", name: "Tall", day: "2027-03-05", price: "2.5" });
  expect(await field(page, "Price").inputValue()).toBe("2.5");
});

test("nor does the admin's save bar", async () => {
  const { shop, owner, tall } = await storeWithMug([NAME, DAY, PRICE], { name: "Tall", day: "2027-03-04" });
  await shopify.updateShop(shop, { email: owner.email });
  const { page, app } = await openInAdmin(shop);
  await follow(page.getByRole("navigation", { name: "App", exact: true }), "Content");
  await follow(app, "Mug");
  await follow(app, "Tall");
  const bar = page.getByRole("group", { name: "Save bar" });
  await app.getByLabel("Day").press("Backspace");
  await field(app, "Price").fill("1,250");
  await press(bar, "Save");
  await app.getByLabel("Day").and(app.locator(":focus")).waitFor();
  await app.getByText("1,250 can be read in two ways").waitFor();
  expect(await tall()).toEqual({ status: "ACTIVE", name: "Tall", day: "2027-03-04" });
});

test("a copy starts from the original as it is now, beneath whatever was typed into it", async () => {
  const { page } = await openHome("1");
  async function changeOriginalAndDuplicate(layout: string) {
    await page.goBack();
    await page.getByRole("link", { name: "Duplicate" }).waitFor();
    await typeCode(page, "Layout", layout);
    await save(page);
    await follow(page, "Duplicate");
    await see(page, "Copy of Home");
  }
  await follow(page, "Duplicate");
  await see(page, "Copy of Home");
  await typeCode(page, "Layout", "9");
  await typeCode(page, "Layout", "1");
  await changeOriginalAndDuplicate("2");
  expect(await codeIn(page, "Layout")).toBe("2");

  await field(page, "Title").fill("Away");
  await changeOriginalAndDuplicate("3");
  expect([await field(page, "Title").inputValue(), await codeIn(page, "Layout")]).toEqual(["Away", "3"]);

  await page.goBack();
  await page.getByRole("link", { name: "Duplicate" }).waitFor();
  await typeCode(page, "Layout", "4");
  await follow(page, "Duplicate");
  await see(page, "Your unsaved changes to Home are not in this copy.");
});

test("a restore asks about unsaved text, and the form then shows what was restored", async () => {
  const { page, home } = await openHome();
  await field(page, "Title").fill("Second");
  await save(page);
  await field(page, "Title").fill("Half typed");
  await follow(page, "History");
  await page.getByRole("button", { name: "Restore" }).last().click();
  await dialogOf(page).getByText("You have unsaved changes to Title").waitFor();
  await checkAppearance(page, "content-restore-unsaved");
  await answer(page, "Discard and restore");
  await see(page, "Restored.");
  expect(await field(page, "Title").inputValue()).toBe("Home");
  expect(await home()).toMatchObject({ title: "Home" });
});

test("a deleted entry whose type has gained a required field comes back through a filled form", async () => {
  const { open, remove, redefine, tall } = await storeWithMug([NAME, PRICE], { name: "Tall", price: "2.5" });
  await remove(TALL);
  await redefine([NAME, PRICE, { ...SIZE, required: true }]);
  const page = await open({ view: "deleted" });
  await press(page, "Restore");
  await see(page, "It comes back as a draft, which shoppers cannot see.");
  await answer(page, "Restore");
  await dialogOf(page).getByText("Size can't be blank").waitFor();
  await checkAppearance(page, "content-restore-refused");
  await answer(page, "Open in the form");
  await see(page, "Fill in Size, which this type requires.");
  await checkAppearance(page, "content-restore-form");
  await field(page, "Size").fill("Large");
  await save(page);
  expect(await tall()).toEqual({ status: "DRAFT", name: "Tall", price: "2.5", size: "Large" });
});

test("an edit to a field that has left the type is left out, and that is said", async () => {
  const { open, redefine, tall } = await storeWithMug([NAME, SIZE, PRICE], { name: "Tall", size: "Large" });
  const page = await open();
  await field(page, "Name").fill("Taller");
  await field(page, "Size").fill("Huge");
  await redefine([NAME, PRICE]);
  await press(page, "Save");
  await dialogOf(page)
    .getByText(/This type no longer has the field size/i)
    .waitFor();
  expect(await choices(page)).toEqual([]);
  await checkAppearance(page, "content-field-gone");
  await answer(page, "Save and go live");
  await see(page, /^Saved to Shopify\. This type no longer has the field size, so that was left out\.$/i);
  await settled(page);
  expect(await tall()).toMatchObject({ name: "Taller" });

  // A field that was empty leaves no trace in the entry, so only Shopify's refusal tells of it.
  await field(page, "Price").fill("3");
  await redefine([NAME]);
  await press(page, "Save");
  await see(page, /^There was nothing to save\. This type no longer has the field price, so that was left out\.$/i);
  await field(page, "Price").waitFor({ state: "hidden" });
  await settled(page);
});

test("so is one in a new entry", async () => {
  const { open, redefine, shop } = await storeWithMug([NAME, SIZE, PRICE], { name: "Tall" });
  const page = await open({ type: "mug", view: "new" });
  await field(page, "Name").fill("Short");
  await field(page, "Size").fill("Small");
  await redefine([NAME]);
  await press(page, "Save and publish");
  await see(page, "Published. It is live now. This type no longer has the field Size, so that was left out.");
  expect(await stored(shop, "short")).toEqual({ status: "ACTIVE", name: "Short" });
});
