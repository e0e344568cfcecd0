import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { checkAppearance, openPageAs } from "../support/browser.ts";
import { storeTeam } from "../support/teams.ts";
import { addressOf, follow, press } from "./journeys.ts";

const switcher = (page: Page) => page.getByRole("banner").getByRole("combobox", { name: "Store" });
const shown = (page: Page) => expect.poll(() => switcher(page).innerText());

/** The second is not the one that a page would choose by itself. */
async function twoStores() {
  const one = await storeTeam({ shop: { displayName: "One" } });
  const other = await storeTeam({ owner: one.owner, shop: { displayName: "Other" } });
  const [first, second] = [
    { ...one, name: "One" },
    { ...other, name: "Other" },
  ].sort((a, b) => (a.domain < b.domain ? -1 : 1));
  return { first, second, owner: one.owner };
}

test("the store stays the same through every link, a reload, and pages that are about no store", async () => {
  const { second, owner } = await twoStores();
  const page = await openPageAs(owner, "/app/stores");
  await follow(page, second.name);
  for (const name of ["Team", "Integrations", "Content", "Dashboard"]) {
    await follow(page, name);
    expect(addressOf(page)).toBe(`/app/${name.toLowerCase()}?store=${second.domain}`);
    await page.reload();
    await shown(page).toBe(second.name);
  }
  await follow(page, "Organizations");
  await page.reload();
  await shown(page).toBe(second.name);
  await follow(page, "Settings");
  expect(addressOf(page)).toBe(`/app/stores/${second.domain}`);
  expect(await page.locator("[aria-label=Main] [aria-current]").allInnerTexts()).toEqual([
    expect.stringContaining("Settings"),
  ]);
});

test("switching keeps the kind of page, and another tab keeps its own store", async () => {
  const { first, second, owner } = await twoStores();
  const page = await openPageAs(owner, `/app/stores/${first.domain}/domains`);
  await shown(page).toBe(first.name);
  const otherTab = await page.context().newPage();
  await otherTab.goto("/app/team");
  await expect.poll(() => addressOf(otherTab)).toBe(`/app/team?store=${first.domain}`);
  await follow(otherTab, "Organizations");

  await switcher(page).click();
  await page.getByRole("option", { name: second.name }).waitFor();
  await checkAppearance(page, "switcher");
  await page.getByRole("option", { name: second.name }).click();
  await expect.poll(() => addressOf(page)).toBe(`/app/stores/${second.domain}/domains`);
  await page.getByRole("row", { name: second.domain }).waitFor();

  await otherTab.reload();
  await shown(otherTab).toBe(first.name);
  await follow(otherTab, "Team");
  await press(otherTab, "Invite");
  expect(await otherTab.getByRole("dialog").innerText()).toContain(`${first.name} (${first.domain})`);
});

test("a page whose store is lost says so, and does not slip to another", async () => {
  const [own, lost] = await Promise.all([storeTeam(), storeTeam()]);
  await lost.join("admin", own.owner);
  const page = await openPageAs(own.owner, `/app/team?store=${lost.domain}`);
  await page.getByRole("row", { name: `${lost.owner.email} Owner` }).waitFor();
  await lost.remove(lost.owner, own.owner.email);
  await page.reload();
  await page.getByText(/^You are not an active member/).waitFor();
  expect(addressOf(page)).toBe(`/app/team?store=${lost.domain}`);
  await shown(page).toBe("Choose a store");
});
