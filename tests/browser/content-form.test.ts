import { expect, test } from "vitest";
import type { DefinitionInput } from "../../local/shopify/control-client.ts";
import { checkAppearance, openPageAs, signIn } from "../support/browser.ts";
import { bareStore } from "../support/content.ts";
import { shopify } from "../support/stack.ts";
import { addMember } from "../support/stores.ts";
import {
  answer,
  codeIn,
  contentAddress,
  endLicence,
  field,
  notesOf,
  save,
  stored,
  storedDrafts,
  typeCode,
} from "./content-steps.ts";
import { press, see } from "./journeys.ts";

const EVENT: DefinitionInput = {
  type: "event",
  displayNameKey: "name",
  publishable: true,
  fields: [
    { key: "name", type: "single_line_text_field", required: true },
    { key: "level", type: "single_line_text_field", validations: [{ name: "choices", value: '["New","Expert"]' }] },
    { key: "notes", type: "multi_line_text_field" },
    { key: "seats", type: "number_integer" },
    { key: "price", type: "number_decimal" },
    { key: "full", type: "boolean" },
    { key: "day", type: "date" },
    { key: "opens", type: "date_time" },
    { key: "colour", type: "color" },
    { key: "website", type: "url" },
    { key: "clay", type: "weight" },
    { key: "plan", type: "json" },
  ],
};
const ODD_VALUES = {
  name: "Wheel class",
  notes: "Bring an apron.\r\nNo rings. ",
  opens: "2026-09-01T08:00:30+05:30",
  plan: '{"id":12345678901234567890,"2":1.0,"1":[],"1":"twice"}',
};

async function openEvent() {
  const store = await bareStore({ shop: { definitions: [EVENT] } });
  const handle = { type: "event", handle: "wheel" };
  await shopify.saveMetaobject(store.shop, { ...handle, fields: ODD_VALUES });
  const page = await openPageAs(store.owner, contentAddress(store.domain, handle));
  await field(page, "Plan").waitFor();
  return { ...store, page };
}

test("each kind of field has an input that fits, and saves in the form that Shopify takes", async () => {
  const { page, shop } = await openEvent();
  await field(page, "Name").fill("");
  await page.getByLabel("Level").selectOption("Expert");
  await field(page, "Notes").fill("One\nTwo");
  await field(page, "Seats").fill("8");
  await field(page, "Price").fill("45.50");
  await page.getByLabel("Full").selectOption("No");
  await page.getByLabel("Day").fill("2027-03-04");
  await page.getByLabel("Opens").fill("2027-02-01T09:30");
  await page.getByLabel("Pick a colour").fill("#336699");
  await field(page, "Website").fill("https://clay.example/class");
  await field(page, "Clay").fill('{"value":2,"unit":"kg"}');
  await press(page, "Save");
  await expect.poll(() => notesOf(page, "Name")).toMatch(/blank/);
  expect(await field(page, "Name").getAttribute("aria-required")).toBe("true");
  await field(page, "Name").and(page.locator(":focus")).waitFor();
  await checkAppearance(page, "content-kinds");

  await page.setViewportSize({ width: 375, height: 600 });
  await field(page, "Name").fill("Throwing");
  await field(page, "Name").scrollIntoViewIfNeeded();
  const button = await page.getByRole("button", { name: "Save", exact: true }).boundingBox();
  expect(button.y + button.height).toBeLessThanOrEqual(600);
  await field(page, "Name").press("Enter");
  await see(page, "Saved to Shopify.");
  expect(await stored(shop, "wheel")).toEqual({
    status: "DRAFT",
    name: "Throwing",
    level: "Expert",
    notes: "One\nTwo",
    seats: "8",
    price: "45.50",
    full: "false",
    day: "2027-03-04",
    opens: new Date("2027-02-01T09:30").toISOString().replace(".000Z", "+00:00"),
    colour: "#336699",
    website: "https://clay.example/class",
    clay: '{"value":2.0,"unit":"KILOGRAMS"}',
    plan: ODD_VALUES.plan,
  });
});

test("values that were only shown, or touched and put back, are not sent", async () => {
  const { page, shop } = await openEvent();
  expect(await codeIn(page, "Plan")).toBe(
    '{\n  "id": 12345678901234567890,\n  "2": 1.0,\n  "1": [],\n  "1": "twice"\n}',
  );
  await press(page, "Format Plan");
  await field(page, "Notes").press("x");
  await see(page, "Unsaved changes");
  await field(page, "Notes").press("Backspace");
  await page.getByText("Unsaved changes").waitFor({ state: "hidden" });

  await field(page, "Seats").fill("8");
  const sending = page.waitForRequest((request) => request.method() === "POST" && request.url().endsWith("_upsert"));
  await save(page);
  expect((await sending).postDataJSON().fields).toEqual([{ key: "seats", value: "8" }]);
  expect(await stored(shop, "wheel")).toEqual({ ...ODD_VALUES, status: "DRAFT", seats: "8" });
});

test("the JSON editor places a mistake, formats, and lets the keyboard leave", async () => {
  const { page } = await openEvent();
  await typeCode(page, "Plan", '{\n  "a": 1\n  "b": 2\n}');
  await see(page, "Line 3, column 3: a comma is missing.");
  await typeCode(page, "Plan", '{"a":[1e2]}');
  await press(page, "Format Plan");
  expect(await codeIn(page, "Plan")).toBe('{\n  "a": [\n    1e2\n  ]\n}');
  await field(page, "Plan").press("Tab");
  expect(await page.locator(":focus").getAttribute("aria-label")).toBe("Discard changes");
});

test("JSON stays editable if the editor's code cannot be loaded", async () => {
  const { page, shop } = await openEvent();
  await page.route("**/assets/code-editor-*", (route) => route.abort());
  await page.reload();
  await field(page, "Plan").and(page.locator("textarea")).fill("[1]");
  await save(page);
  expect(await stored(shop, "wheel")).toMatchObject({ plan: "[1]" });
});

test("a draft outlasts signing in again, and is discarded only after a question", async () => {
  const { page, owner } = await openEvent();
  await field(page, "Name").fill("Unsaved");
  await press(page, "Sign out");
  await signIn(page, owner);
  expect(await field(page, "Name").inputValue()).toBe("Unsaved");
  const warnsOnLeaving = () => page.evaluate(() => !dispatchEvent(new Event("beforeunload", { cancelable: true })));
  expect(await warnsOnLeaving()).toBe(true);

  await press(page, "Discard changes");
  await answer(page, "Cancel");
  expect(await field(page, "Name").inputValue()).toBe("Unsaved");
  await press(page, "Discard changes");
  await answer(page, "Discard");
  await see(page, "Your changes were discarded.");
  await page.getByRole("button", { name: "Discard changes" }).and(page.locator(":focus")).waitFor();
  expect(await field(page, "Name").inputValue()).toBe("Wheel class");
  expect(await warnsOnLeaving()).toBe(false);
});

test("a save that meets an expired licence says so, and the draft is back after a renewal and a reload", async () => {
  const { page, owner, shop } = await openEvent();
  await field(page, "Name").fill("Typed in time");
  await endLicence(owner);
  await press(page, "Save");
  await see(page, "This store's licence has expired");
  await see(page, /^Any changes that you had not saved are kept/);

  await endLicence(owner, null);
  await page.reload();
  expect(await field(page, "Name").inputValue()).toBe("Typed in time");
  await save(page);
  expect(await stored(shop, "wheel")).toMatchObject({ name: "Typed in time" });
  expect(await storedDrafts(page)).toEqual([]);
});

test("the next person at a tab does not get its drafts", async () => {
  const { page, domain } = await openEvent();
  await field(page, "Name").fill("Private");
  await press(page, "Sign out");
  await signIn(page, await addMember(domain, "admin"));
  await page.goto(contentAddress(domain, { type: "event", handle: "wheel" }));
  expect(await field(page, "Name").inputValue()).toBe("Wheel class");
});

test("a damaged draft is ignored, and one that outgrows the storage leaves no earlier one behind", async () => {
  const { page, shop } = await openEvent();
  await field(page, "Name").fill("Kept");
  const [[key, text]] = await storedDrafts(page);
  const draft = JSON.parse(text);
  const misshapen = [null, { ...draft, base: {} }, { ...draft, typed: [["name", { type: "json", text: 1 }]] }];
  for (const damaged of [text.slice(0, -9), ...misshapen.map((each) => JSON.stringify(each))]) {
    await page.evaluate(([name, value]) => sessionStorage.setItem(name, value), [key, damaged]);
    await page.reload();
    expect(await field(page, "Name").inputValue()).toBe("Wheel class");
  }

  await field(page, "Name").fill("Short");
  await page.evaluate(() => {
    for (let size = 2 ** 22; size >= 1; size /= 2) {
      try {
        sessionStorage.setItem(`filler ${size}`, "x".repeat(size));
      } catch {}
    }
  });
  const long = "Long".repeat(50);
  await field(page, "Name").fill(long);
  expect(await storedDrafts(page)).toEqual([]);
  await save(page);
  expect(await stored(shop, "wheel")).toMatchObject({ name: long });
});

test("what is typed while a save is under way stays, unsaved", async () => {
  const { page, shop } = await openEvent();
  const hold = await shopify.hold(shop, { on: "graphql", operation: "metaobjectUpsert" });
  await field(page, "Name").fill("First");
  await press(page, "Save");
  await hold.reached();
  await field(page, "Name").fill("Second");
  await hold.release();
  await page.getByRole("heading", { name: "First" }).waitFor();
  expect(await field(page, "Name").inputValue()).toBe("Second");
  await save(page);
  expect(await stored(shop, "wheel")).toMatchObject({ name: "Second" });
});
