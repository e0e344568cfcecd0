import { expect, test } from "vitest";
import { createUser } from "../support/accounts.ts";
import { checkAppearance, openPageAs } from "../support/browser.ts";
import { editorRole, organizationTeam, storeTeam } from "../support/teams.ts";
import { uniqueName } from "../support/unique.ts";
import { addressOf, follow, press, see } from "./journeys.ts";

test("an agency shares a store with a colleague, takes it out, and is deleted", async () => {
  const [{ owner, domain }, taken, colleague] = await Promise.all([storeTeam(), organizationTeam(), createUser()]);
  const page = await openPageAs(owner);
  await follow(page, "Organizations");
  await see(page, "No organizations yet");
  await checkAppearance(page, "organizations-empty");

  await press(page, "New organization");
  await page.getByLabel("Name", { exact: true }).fill(" Åsa's Café & Co. ");
  expect(await page.getByLabel("Short name").inputValue()).toBe("asas-cafe-co");
  await page.getByLabel("Short name").fill(taken.slug);
  await press(page, "Create");
  await see(page, /^Another organization has this short name/);
  await checkAppearance(page, "organization-create");
  const slug = uniqueName("cafe");
  await page.getByLabel("Short name").fill(slug);
  await press(page, "Create");
  await see(page, "0 stores · 1 member");

  await press(page, "Add a store");
  await press(page, "Add");
  await see(page, "Pick a store first.");
  await page.getByRole("dialog").getByRole("combobox").click();
  await page.getByRole("option").click();
  expect(await page.getByRole("dialog", { name: "Add a store" }).innerText()).toContain(`(${domain})`);
  await checkAppearance(page, "organization-add-store");
  await press(page, "Add");
  await see(page, "1 store · 1 member");
  await press(page, "Invite");
  await page.getByLabel("Email").fill(colleague.email);
  await press(page, "Send invitation");
  const link = await page.getByLabel("Invitation link").inputValue();
  await press(page, "Done");

  const guest = await openPageAs(colleague, link);
  await press(guest, "Accept invitation");
  await see(guest, "1 store · 2 members");
  expect(addressOf(guest)).toBe(`/app/organizations/${slug}`);
  await guest.getByRole("row", { name: domain }).waitFor();
  await expect.poll(() => guest.getByRole("main").getByRole("button").allInnerTexts()).toEqual(["Leave"]);
  expect(await editorRole(colleague, domain)).toBe("reader");

  const name = "<img src=x> & Partners";
  await press(page, "Rename");
  await page.getByLabel("Name", { exact: true }).fill(name);
  await press(page, "Save");
  await page.getByRole("heading", { name, level: 1 }).waitFor();
  await checkAppearance(page, "organization");
  await follow(page, "Organizations");
  await page.getByRole("row", { name: `${name} ${slug} 1 2 Owner` }).waitFor();
  await checkAppearance(page, "organizations");

  await follow(page, name);
  await page.getByRole("button", { name: /^Take out/ }).click();
  await press(page, "Take out");
  await see(page, "0 stores · 2 members");
  expect(await editorRole(colleague, domain)).toBe("STORE_NOT_FOUND");
  await press(page, "Delete");
  await press(page, "Delete organization");
  await see(page, "No organizations yet");
  await guest.reload();
  await see(guest, /^None of your organizations has this short name/);
});

test("Add a store offers only those that are in no organization", async () => {
  const inside = await storeTeam();
  const { owner } = inside;
  const [elsewhere, free] = await Promise.all([storeTeam({ owner }), storeTeam({ owner })]);
  const [agency, other] = await Promise.all([organizationTeam({ owner }), organizationTeam({ owner })]);
  await Promise.all([agency.addStore(owner, inside.domain), other.addStore(owner, elsewhere.domain)]);
  const page = await openPageAs(owner, `/app/organizations/${agency.slug}`);
  await press(page, "Add a store");
  await page.getByRole("dialog").getByRole("combobox").click();
  await expect.poll(() => page.getByRole("option").allInnerTexts()).toEqual([expect.stringContaining(free.domain)]);
  await page.getByRole("option").click();
  await press(page, "Add");
  await see(page, "2 stores · 1 member");
  await press(page, "Add a store");
  await see(page, /^Every store that you own is in an organization already/);
});
