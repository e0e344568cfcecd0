import { expect, test } from "vitest";
import { checkAppearance, openPageAs } from "../support/browser.ts";
import { bareStore } from "../support/content.ts";
import { sql } from "../support/stack.ts";
import { answer, codeIn, dialogOf, field, save, settled, stored, typeCode } from "./content-steps.ts";
import { follow, press, see } from "./journeys.ts";

const layout = (heading: string, columns: number) =>
  JSON.stringify({
    sections: [
      { type: "hero", heading },
      { type: "product_grid", columns },
    ],
  });

test("from a new shop to a published page, through a conflict and a restore, typing no type and no key", async () => {
  const { owner, shop } = await bareStore();
  await sql`update users set name = 'Ada Potter' where email = ${owner.email}`;
  const page = await openPageAs(owner, "/app/content");
  await follow(page, "Page");
  await see(page, "No entries yet");
  await checkAppearance(page, "content-no-entries");
  await follow(page, "New entry");
  await field(page, "Title").fill("Summer sale");
  await typeCode(page, "Layout", layout("Linen", 2));
  expect(await field(page, "Handle").inputValue()).toBe("summer-sale");
  await checkAppearance(page, "content-new");
  await save(page);
  await see(page, "Draft");

  const otherTab = await page.context().newPage();
  await otherTab.goto(page.url());
  await typeCode(page, "Layout", layout("Half price on linen", 2));
  await typeCode(otherTab, "Layout", layout("Linen", 4));
  await save(otherTab);
  await press(page, "Save");
  await see(page, "You both changed Layout");
  const added = (name: string) => dialogOf(page).getByRole("figure", { name }).getByRole("insertion").innerText();
  expect((await added("Your change")).trim()).toBe('"heading": "Half price on linen"');
  expect((await added("Their change")).trim()).toBe('"columns": 4');
  await checkAppearance(page, "content-conflict");
  await page.getByRole("radio", { name: "Keep both" }).check();
  await answer(page, "Save as a draft");
  await settled(page);
  const both = layout("Half price on linen", 4);
  expect(await stored(shop, "summer-sale")).toEqual({ status: "DRAFT", title: "Summer sale", layout: both });

  await typeCode(page, "Layout", "");
  await save(page);
  expect(await stored(shop, "summer-sale")).toEqual({ status: "DRAFT", title: "Summer sale" });
  await follow(page, "History");
  const beforeEmptying = page.getByRole("list", { name: "Versions" }).getByRole("listitem").nth(1);
  await beforeEmptying.getByRole("button", { name: "What changed" }).click();
  await beforeEmptying.getByRole("insertion").getByText("Half price on linen").waitFor();
  expect(await beforeEmptying.innerText()).toContain(`Saved by Ada Potter (${owner.email})`);
  await checkAppearance(page, "content-history");
  await beforeEmptying.getByRole("button", { name: "Restore" }).click();
  await see(page, "It stays a draft, which shoppers cannot see.");
  await checkAppearance(page, "content-restore");
  await answer(page, "Restore");
  expect(await codeIn(page, "Layout")).toBe(JSON.stringify(JSON.parse(both), null, 2));

  await press(page, "Publish");
  await see(page, "Saving goes live at once.");
  expect(await stored(shop, "summer-sale")).toEqual({ status: "ACTIVE", title: "Summer sale", layout: both });
  await checkAppearance(page, "content-published");
});
