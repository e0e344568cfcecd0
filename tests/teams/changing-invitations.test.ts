import { expect, test } from "vitest";
import { createUser, moveAddress, type User } from "../support/accounts.ts";
import { call } from "../support/call.ts";
import {
  accept,
  actionsOn,
  FORBIDDEN,
  KINDS,
  organizationTeam,
  outcome,
  storeTeam,
  type Team,
} from "../support/teams.ts";
import { uniqueEmail } from "../support/unique.ts";

const CHANGED = "409 CHANGED_SINCE_SHOWN";
const GONE = "404 INVITATION_NOT_FOUND";

function inviteWith(team: Team, body: object, by = team.owner) {
  return team.send("domain" in team.key ? "invite_store_user" : "invite_organization_user", by, {
    role: "reader",
    ...body,
  });
}

function decline(user: User, body: object) {
  return outcome(call("invitation_decline", body, { user }));
}

test.each(KINDS)("%s: an invitation to a corrected address ends the one that it replaces", async (_, makeTeam) => {
  const [team, wrong] = await Promise.all([makeTeam(), createUser()]);
  const { token } = (await team.invite(team.owner, wrong.email)).body;
  const email = uniqueEmail("right");
  expect(await outcome(inviteWith(team, { email, replaces: wrong.email }))).toBe("200");
  expect(await outcome(accept(wrong, token))).toBe(GONE);
  expect(await team.roles()).toEqual({ [team.owner.email]: "owner", [email]: "reader" });
});

test("nothing is replaced that was accepted, that outranks the sender, or whose replacement is refused", async () => {
  const store = await storeTeam();
  const [member, admin] = await Promise.all([store.join("reader"), store.join("admin")]);
  const [email, waiting] = [uniqueEmail("right"), uniqueEmail("waiting")];
  await store.invite(store.owner, waiting, "admin");
  const before = await store.roles();
  expect(await outcome(inviteWith(store, { email, replaces: member.email }))).toBe(CHANGED);
  expect(await outcome(inviteWith(store, { email, replaces: waiting }, admin))).toBe(FORBIDDEN);
  expect(await outcome(inviteWith(store, { email: member.email, replaces: waiting }))).toBe("409 USER_ALREADY_MEMBER");
  expect(await store.roles()).toEqual(before);
});

test("a replacement is refused once the invitee has another address, since their link would go on working", async () => {
  const [store, guest] = await Promise.all([storeTeam(), createUser()]);
  const { email: replaces } = guest;
  await store.invite(store.owner, replaces);
  await moveAddress(guest, uniqueEmail("moved"));
  const before = await store.roles();
  expect(await outcome(inviteWith(store, { email: uniqueEmail("right"), replaces }))).toBe(CHANGED);
  expect(await store.roles()).toEqual(before);
});

test("a colleague who has declined a store's own invitation is not said to have accepted it", async () => {
  const store = await storeTeam();
  const organization = await organizationTeam({ owner: store.owner });
  await organization.addStore(store.owner, store.domain);
  const colleague = await organization.join("reader");
  await decline(colleague, { token: (await store.invite(store.owner, colleague.email, "admin")).body.token });
  const revoking = { email: colleague.email, shown: { status: "pending" } };
  expect((await store.send("remove_store_user", store.owner, revoking)).body).toMatchObject({
    reason: "CHANGED_SINCE_SHOWN",
    message: `${colleague.email} is no longer invited to this team.`,
  });
});

test("inviting a pending admin as if they were new is refused, and leaves their link and role", async () => {
  const [store, guest] = await Promise.all([storeTeam(), createUser()]);
  const { token } = (await store.invite(store.owner, guest.email, "admin")).body;
  const reply = await inviteWith(store, { email: guest.email, shown: { status: null } });
  expect([await outcome(reply), reply.body.details]).toEqual([CHANGED, { now: { status: "pending", role: "admin" } }]);
  expect((await accept(guest, token)).body.role).toBe("admin");
});

test("an invitation is not accepted with another role than was shown", async () => {
  const [store, guest] = await Promise.all([storeTeam(), createUser()]);
  const { token } = (await store.invite(store.owner, guest.email, "admin")).body;
  await store.setRole(store.owner, guest.email, "reader");
  const acceptAs = (role: string) => outcome(call("invitation_accept", { token, shown: { role } }, { user: guest }));
  expect([await acceptAs("admin"), await acceptAs("reader")]).toEqual([CHANGED, "200"]);
});

test.each(KINDS)("%s: only the invitee declines, by link or by id, and can be invited again", async (_, makeTeam) => {
  const [team, guest, other] = await Promise.all([makeTeam(), createUser(), createUser()]);
  const { token, invitation } = (await team.invite(team.owner, guest.email)).body;
  expect(await decline(other, { token })).toBe("403 INVITATION_FOR_ANOTHER_EMAIL");
  expect(await decline(other, { id: invitation.id })).toBe(GONE);
  expect([await decline(guest, { token }), await decline(guest, { token })]).toEqual(["200", GONE]);
  expect(await outcome(accept(guest, token))).toBe(GONE);
  expect(await team.roles()).toEqual({ [team.owner.email]: "owner" });

  const again = (await team.invite(team.owner, guest.email)).body;
  expect(await decline(guest, { id: again.invitation.id })).toBe("200");
  await team.join("reader", guest);
});

test("a store's activity tells a declined invitation from a revoked one", async () => {
  const [store, guest] = await Promise.all([storeTeam(), createUser()]);
  await decline(guest, { token: (await store.invite(store.owner, guest.email)).body.token });
  expect(await actionsOn(store.domain)).toEqual(["invitation.created", "invitation.declined"]);
});

test.each([
  ["the owner confirms their role", (store: Team, member: User) => store.setRole(store.owner, member.email, "reader")],
  ["they decline", (_: Team, member: User, token: string) => decline(member, { token })],
])("a member's invitation to a higher role is listed, and ends alone when %s", async (_, end) => {
  const store = await storeTeam();
  const member = await store.join("reader");
  const email = uniqueEmail("higher");
  const { token } = (await store.invite(store.owner, email, "admin")).body;
  await moveAddress(member, email);
  const rowOfMember = async () => (await store.members()).find((each) => each.email === email);
  expect(await rowOfMember()).toMatchObject({ status: "active", role: "reader", invitation: { role: "admin" } });
  await end(store, member, token);
  expect(await rowOfMember()).toMatchObject({ status: "active", role: "reader", invitation: null });
  expect(await outcome(accept(member, token))).toBe(GONE);
});
