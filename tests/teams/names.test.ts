import { describe, expect, test } from "vitest";
import { createUser, mailTo, moveAddress } from "../support/accounts.ts";
import { call } from "../support/call.ts";
import { contentOf } from "../support/content.ts";
import { asStaff, newShop, openApp } from "../support/embedded.ts";
import { sql } from "../support/stack.ts";
import { accept, KINDS, organizationTeam, outcome, storeTeam } from "../support/teams.ts";

const rename = (user, name: string) => call("account_rename", { name }, { user });
const invitationsOf = async (user) => (await call("invitation_list", {}, { user })).body.invitations;

describe.each(KINDS)("in %s", (_, newTeam) => {
  test("the list says who invited whom and when, and names a person only while they are on the team", async () => {
    const [team, guest] = await Promise.all([newTeam(), createUser()]);
    const admin = await team.join("admin");
    await Promise.all([rename(admin, "The admin"), rename(guest, "The guest")]);
    const row = async () => (await team.members()).find(({ email }) => email === guest.email);

    const { token } = (await team.invite(admin, guest.email)).body;
    const invited = await row();
    expect(invited).toMatchObject({ name: null, invited_by: admin.email, invited_by_name: "The admin" });
    expect(Date.parse(invited.invited_at)).toBe(Date.parse(invited.invitation.expires_at) - 7 * 24 * 3600_000);
    expect((await mailTo(guest.email))[0].text).toContain(`The admin (${admin.email}) has invited you`);
    expect((await call("invitation_get", { token }, { user: guest })).body.invited_by_name).toBe("The admin");

    await accept(guest, token);
    await team.setRole(team.owner, guest.email, "admin");
    await team.remove(team.owner, admin.email);
    const { invited_by, invited_at } = invited;
    expect(await row()).toMatchObject({ name: "The guest", invited_by, invited_by_name: null, invited_at });
    await team.transfer(team.owner, guest.email);
    expect(await row()).toMatchObject({ role: "owner", invited_by, invited_at });
  });

  test("an invitee finds the invitation without its link, and nobody else can use its id", async () => {
    const [team, guest, stranger] = await Promise.all([newTeam(), createUser(), createUser()]);
    const { id } = (await team.invite(team.owner, guest.email)).body.invitation;
    expect(await invitationsOf(guest)).toMatchObject([{ id, role: "reader", invited_by: team.owner.email }]);
    expect(await invitationsOf(stranger)).toEqual([]);
    const acceptAs = (user, body = { id }) => outcome(call("invitation_accept", body, { user }));
    expect(await acceptAs(stranger)).toBe("404 INVITATION_NOT_FOUND");
    for (const body of [{}, { id, token: "x" }]) expect(await acceptAs(guest, body)).toBe("422 VALIDATION_ERROR");

    expect(await acceptAs(guest)).toBe("200");
    expect(await team.roles()).toHaveProperty([guest.email], "reader");
    expect(await invitationsOf(guest)).toEqual([]);
  });

  test("an invitation that has expired, or whose sender has gone, is neither listed nor accepted", async () => {
    const [team, late, orphan] = await Promise.all([newTeam(), createUser(), createUser()]);
    const admin = await team.join("admin");
    const ids = [];
    for (const guest of [late, orphan])
      ids.push((await team.invite(guest === late ? team.owner : admin, guest.email)).body.invitation.id);
    await sql`update internal.invitations set expires_at = now() where id = ${ids[0]}`;
    await team.remove(team.owner, admin.email);
    for (const [index, user] of [late, orphan].entries()) {
      expect(await invitationsOf(user)).toEqual([]);
      expect(await outcome(call("invitation_accept", { id: ids[index] }, { user }))).toBe("410 INVITATION_EXPIRED");
    }
  });
});

test("history names the person as they are called today, until they leave", async () => {
  const team = await storeTeam();
  const admin = await team.join("admin");
  await contentOf(team.domain, { user: admin }).save("home", { status: "DRAFT" });
  const latest = async () => (await contentOf(team.domain, { user: team.owner }).history()).body.versions[0];
  expect(await latest()).toMatchObject({ actor: admin.email, actor_name: null });
  await rename(admin, "The admin");
  expect(await latest()).toMatchObject({ actor: admin.email, actor_name: "The admin" });
  await team.remove(team.owner, admin.email);
  expect(await latest()).toMatchObject({ actor: admin.email, actor_name: null });
});

test("staff take their name from Shopify, keep their work when they join an account, and then choose their own", async () => {
  const shop = await newShop();
  const { domain } = shop;
  await openApp(shop);
  await contentOf(domain, await asStaff(shop)).save("home", { status: "DRAFT" });
  await call("invite_store_user", { domain, email: "guest@brand.example", role: "reader" }, await asStaff(shop));

  const user = await createUser();
  await moveAddress(user, shop.email);
  const names = async () => {
    const { members } = (await call("team_list", { domain }, { user })).body;
    const { versions } = (await contentOf(domain, { user }).history()).body;
    return [members[0].name, members[1].invited_by_name, versions[0].actor_name];
  };
  expect(await names()).toEqual(Array(3).fill("Account Owner"));
  await rename(user, "My own");
  await openApp(shop);
  expect(await names()).toEqual(Array(3).fill("My own"));
});

test("a store's team is not told who invited the members of its organization", async () => {
  const store = await storeTeam();
  const agency = await organizationTeam({ owner: store.owner });
  await agency.addStore(store.owner, store.domain);
  const { email } = await agency.join("reader");
  expect((await store.members())[1]).toMatchObject({ email, invited_by: null, invited_at: null });
});
