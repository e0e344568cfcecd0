import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { createUser, mailTo } from "../support/accounts.ts";
import { checkAppearance, openPage, openPageAs, signIn } from "../support/browser.ts";
import { sql } from "../support/stack.ts";
import { organizationTeam, storeTeam } from "../support/teams.ts";
import { uniqueEmail } from "../support/unique.ts";
import { addressOf, follow, manage, press, see, signUp } from "./journeys.ts";

function rowOf(page: Page, email: string) {
  return page.getByRole("row", { name: email });
}

function buttonsIn(page: Page) {
  return page.getByRole("main").getByRole("table").getByRole("button").allInnerTexts();
}

test("someone with no account accepts an invitation, and is then removed", async () => {
  const { owner, domain } = await storeTeam();
  const email = uniqueEmail("guest");
  const page = await openPageAs(owner);
  await follow(page, "Team");
  await see(page, /^Only you so far/);
  await press(page, "Invite");
  await page.getByLabel("Email").fill("guest at brand");
  await page.keyboard.press("Enter");
  await see(page, "Must be an email address.");
  await page.getByLabel("Email").fill(`Guest <${email.toUpperCase()}>`);
  await page.getByLabel("Role").selectOption("Admin");
  await checkAppearance(page, "team-invite");
  await press(page, "Send invitation");
  await see(page, `We emailed the link to ${email}.`);
  const link = await page.getByLabel("Invitation link").inputValue();
  expect((await mailTo(email))[0].links).toEqual([link]);
  await checkAppearance(page, "team-invited");
  await press(page, "Done");
  await rowOf(page, email).getByText("Invited").waitFor();
  await expect.poll(() => page.locator(":focus").innerText()).toBe("Invite");

  const visitor = await openPage(link);
  await see(visitor, "You have an invitation");
  await follow(visitor, "Create an account");
  const guest = await signUp(visitor, email);
  await see(guest, owner.email);
  await checkAppearance(guest, "invitation");
  await press(guest, "Accept invitation");
  await see(guest, /^Joined the team/);
  expect(addressOf(guest)).toBe(`/app/stores/${domain}`);

  await page.reload();
  await manage(page, email, "Remove");
  await checkAppearance(page, "team-remove");
  await press(page, "Remove");
  await see(page, /^Only you so far/);
  await guest.reload();
  await see(guest, /^You are not an active member/);
  await guest.goto(link);
  await see(guest, /^This invitation has been used/);
});

test("an invitation opened in the wrong account, or too late, says so", async () => {
  const [store, guest] = await Promise.all([storeTeam(), createUser()]);
  const { accept_url, invitation } = (await store.invite(store.owner, guest.email)).body;
  await sql`update internal.invitations set expires_at = now() where id = ${invitation.id}`;
  const page = await openPageAs(store.owner, accept_url);
  await see(page, /^This invitation is for another address/);
  await checkAppearance(page, "invitation-refused");
  await press(page, "Use another account");
  await signIn(page, guest);
  await see(page, /^This invitation is over 7 days old/);
});

test("the owner changes a role, revokes, hands the store over and leaves", async () => {
  const store = await storeTeam();
  const { owner, domain } = store;
  const agency = await organizationTeam({ owner });
  await agency.addStore(owner, domain);
  const [heir, colleague, inherited] = await Promise.all([
    store.join("reader"),
    agency.join("admin"),
    agency.join("reader"),
  ]);
  await store.join("reader", colleague);
  const [late, waiting] = [uniqueEmail("late"), uniqueEmail(`waiting-${"w".repeat(40)}`)];
  await store.invite(owner, waiting);
  const { invitation } = (await store.invite(owner, late, "admin")).body;
  await sql`update internal.invitations set expires_at = now() where id = ${invitation.id}`;

  const page = await openPageAs(owner, "/app/team");
  await rowOf(page, late).getByText("Expired").waitFor();
  await rowOf(page, inherited.email).getByText("Through the organization").waitFor();
  expect(await rowOf(page, inherited.email).getByRole("button").allInnerTexts()).toEqual(["Make owner"]);
  await checkAppearance(page, "team");

  await page.route("**/invite_store_user", async (route) => {
    const response = await route.fetch();
    await route.fulfill({ response, json: { ...(await response.json()), mail: "failed" } });
  });
  await manage(page, late, "Invite again");
  await press(page, "Send invitation");
  await see(page, "No email was sent");
  await press(page, "Done");
  await page.getByRole("row", { name: `${late} Admin Invited` }).waitFor();
  await manage(page, late, "Revoke");
  await press(page, "Revoke");
  await see(page, "The invitation is revoked.");

  await manage(page, colleague.email, "Remove");
  await see(page, /will still be an admin of .*, through its organization/);
  await press(page, "Remove");
  await see(page, "The member is removed. Access through the organization remains.");
  const menuButton = page.getByRole("button", { name: `Manage: ${heir.email}` });
  await menuButton.press("Enter");
  await expect.poll(() => page.locator(":focus").innerText()).toBe("Change role");
  const layerOf = (selector: string) =>
    page.locator(selector).evaluate((each) => Number(getComputedStyle(each).zIndex));
  expect(await layerOf(".picker-positioner")).toBeGreaterThan(await layerOf(".toasts"));
  await checkAppearance(page, "team-menu");
  await page.keyboard.press("Enter");
  await page.getByRole("dialog").getByLabel("Role").selectOption("Admin");
  await press(page, "Save");
  await page.getByRole("row", { name: `${heir.email} Admin` }).waitFor();
  await menuButton.and(page.locator(":focus")).waitFor();

  await manage(page, heir.email, "Transfer ownership");
  await see(page, /will leave Agency, whose members lose/);
  await checkAppearance(page, "team-transfer");
  await press(page, "Transfer ownership");
  await expect.poll(() => buttonsIn(page)).toEqual(["Leave", "Manage"]);
  expect(await store.roles(heir)).toEqual({ [heir.email]: "owner", [owner.email]: "admin", [waiting]: "reader" });
  await press(page, `Leave: ${owner.email}`);
  await press(page, "Leave");
  await expect.poll(() => addressOf(page)).toBe("/app/stores");
  await see(page, "Connect your first store");
  await follow(page, "Team");
  await see(page, "No stores yet");
});

test("a long team is paged, and steps back when its last page empties", async () => {
  const { owner, domain } = await storeTeam();
  await sql`
    insert into store_users (store_id, email, role, status)
    select id, n || '@brand.example', 'reader', 'active' from stores, generate_series(11, 35) as n
    where domain = ${domain}`;
  const page = await openPageAs(owner, "/app/team");
  await see(page, "1–25 of 26");
  await press(page, "Next");
  await manage(page, "35@brand.example", "Remove");
  await press(page, "Remove");
  await expect.poll(() => page.locator("tbody tr").count()).toBe(25);
  await expect.poll(() => page.getByRole("navigation", { name: "Pages" }).count()).toBe(0);
});
