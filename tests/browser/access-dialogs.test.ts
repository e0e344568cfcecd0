import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { createUser } from "../support/accounts.ts";
import { createKey } from "../support/api-keys.ts";
import { checkAppearance, openPageAs } from "../support/browser.ts";
import { newShop, openApp } from "../support/embedded.ts";
import { startPartner } from "../support/partners.ts";
import { sql } from "../support/stack.ts";
import { accept, editorRole, organizationTeam, outcome, storeTeam } from "../support/teams.ts";
import { uniqueEmail } from "../support/unique.ts";
import { manage, openInAdmin, press, see } from "./journeys.ts";

function hear(page: Page, words: string) {
  return page.getByText(words).first().waitFor();
}

test("inviting again: a corrected address ends the first link, and a pending admin is not lowered unasked", async () => {
  const [store, wrong] = await Promise.all([storeTeam(), createUser()]);
  const { token } = (await store.invite(store.owner, wrong.email, "admin")).body;
  const right = uniqueEmail("right");
  const page = await openPageAs(store.owner, "/app/team");
  await manage(page, wrong.email, "Invite again");
  await page.getByLabel("Email").fill(right);
  await press(page, "Send invitation");
  await press(page, "Done");
  expect(await outcome(accept(wrong, token))).toBe("404 INVITATION_NOT_FOUND");

  await press(page, "Invite");
  await page.getByLabel("Email").fill(right);
  await press(page, "Send invitation");
  await hear(page, `${right} has an invitation already, as an admin.`);
  await checkAppearance(page, "invite-known");
  await press(page, "Send invitation");
  await press(page, "Done");
  expect(await store.roles()).toEqual({ [store.owner.email]: "owner", [right]: "admin" });
});

test("Revoke removes nobody who accepted, before the dialog opened or while it was open", async () => {
  const [store, early, late] = await Promise.all([storeTeam(), createUser(), createUser()]);
  const [first, second] = await Promise.all([early, late].map(({ email }) => store.invite(store.owner, email)));
  const page = await openPageAs(store.owner, "/app/team");
  await page.getByRole("row", { name: early.email }).waitFor();
  await accept(early, first.body.token);
  await manage(page, early.email, "Revoke");
  await hear(page, `${early.email} has accepted`);
  await checkAppearance(page, "revoke-accepted");
  await press(page, "Close");
  await page.getByRole("row", { name: `${early.email} Reader Active` }).waitFor();

  await manage(page, late.email, "Revoke");
  await hear(page, `The invitation of ${late.email}`);
  await accept(late, second.body.token);
  await press(page, "Revoke");
  await hear(page, `${late.email} has accepted`);
  expect(Object.keys(await store.roles())).toHaveLength(3);
});

test("a store goes to a colleague from their row, and each dialog first says what ends and what stays", async () => {
  const store = await storeTeam();
  const { owner, domain } = store;
  const agency = await organizationTeam({ owner });
  await agency.addStore(owner, domain);
  const [heir, onBoth] = await Promise.all([agency.join("reader"), agency.join("reader")]);
  await store.join("reader", onBoth);
  const guest = uniqueEmail("guest");
  await store.invite(owner, guest, "admin");
  await sql`select internal.set_license(${heir.email}, '{"expires_at": "2020-01-01"}')`;

  const page = await openPageAs(owner, `/app/organizations/${agency.slug}`);
  const listed = (name: string, text: string) => page.getByRole("list", { name }).getByText(text).waitFor();
  await manage(page, onBoth.email, "Remove");
  await listed("What stays", `${onBoth.email} will still be a reader of ${store.shop.name}`);
  await checkAppearance(page, "organization-remove");
  await press(page, "Remove");
  await see(page, "The member is removed. Access through a store's own team remains.");

  await page.goto("/app/team");
  await press(page, `Make owner: ${heir.email}`);
  await hear(page, "licence has expired");
  await listed("What changes", `The invitation of ${guest}`);
  await createKey(store);
  await press(page, "Transfer ownership");
  await listed("What stays", "The API key “Build server”");
  await checkAppearance(page, "transfer-changed");
  expect(await editorRole(owner, domain)).toBe("owner");
  await press(page, "Transfer ownership");
  await see(page, "Ownership is transferred.");

  await agency.send("organization_delete", owner);
  await page.goto("/app/account");
  await press(page, "Delete account");
  await listed("What changes", "The API key “Build server”");
  await checkAppearance(page, "delete-account-effects");
});

test("an invitation is declined from its link, from the dashboard, and in the admin", async () => {
  const [first, second, guest] = await Promise.all([storeTeam(), organizationTeam(), createUser()]);
  const { accept_url } = (await first.invite(first.owner, guest.email)).body;
  await second.invite(second.owner, guest.email);
  const page = await openPageAs(guest, accept_url);
  await press(page, "Decline");
  await page.getByRole("heading", { name: "Waiting for you" }).waitFor();
  await checkAppearance(page, "invitation-waiting");
  await press(page, "Decline");
  await see(page, "You have declined the invitation to Agency.");
  expect([await first.members(), await second.members()]).toMatchObject([{ length: 1 }, { length: 1 }]);

  const shop = await newShop({ staff: [{ email: guest.email }] });
  const owner = await createUser({ email: shop.email });
  await openApp(shop);
  await first.send("invite_store_user", owner, { domain: shop.domain, email: guest.email, role: "reader" });
  const { app } = await openInAdmin(shop, guest.email);
  await press(app, "Decline");
  await see(app, "You have no access yet");
});

test("a request that widened is shown again, and one that was decided elsewhere says so", async () => {
  const [store, partner] = await Promise.all([storeTeam(), startPartner()]);
  await partner.example.connect(store.domain);
  const page = await openPageAs(store.owner, "/app/integrations");
  const row = page.getByRole("listitem").filter({ hasText: partner.name });
  await row.getByText("Will be able to read the content").waitFor();
  await sql`select internal.update_partner(${partner.id}, '{"permission": "READ_WRITE"}')`;
  await press(page, "Approve");
  await row.getByText("Will be able to read and change").waitFor();
  await row.getByRole("alert").getByText("has changed since it was shown").waitFor();
  await checkAppearance(page, "integrations-widened");

  await partner.decide(store, "reject");
  await press(page, "Approve");
  await row.getByRole("button", { name: "Connect" }).waitFor();
  await row.getByRole("alert").getByText("has been rejected").waitFor();
});

test("a team fits a tablet, whatever is under Invited by", async () => {
  const store = await storeTeam({ owner: await createUser({ email: uniqueEmail(`owner.${"long".repeat(10)}`) }) });
  const { email } = await store.join("reader");
  const page = await openPageAs(store.owner, "/app/team");
  for (const width of [820, 1024, 1160]) {
    await page.setViewportSize({ width, height: 800 });
    const button = await page.getByRole("button", { name: `Manage: ${email}` }).boundingBox();
    const lines = await page
      .getByRole("cell")
      .getByText(email)
      .evaluate((cell) => {
        const range = document.createRange();
        range.selectNodeContents(cell);
        return new Set([...range.getClientRects()].map(({ top }) => top)).size;
      });
    expect(button.x + button.width, `Manage at ${width}`).toBeLessThan(width);
    expect(lines, `the lines of an address at ${width}`).toBeLessThanOrEqual(3);
  }
});
