import { describe, expect, test } from "vitest";
import { sha256Hex } from "../../supabase/functions/_shared/platform/crypto/digest.ts";
import { createUser } from "../support/accounts.ts";
import { call } from "../support/call.ts";
import { functionLog, sql, stack } from "../support/stack.ts";
import { addMember } from "../support/stores.ts";
import { accept, editorRole, KINDS, outcome, race, storeTeam } from "../support/teams.ts";
import { uniqueEmail } from "../support/unique.ts";

const DAY_MS = 86_400_000;

describe.each(KINDS)("an invitation to %s", (_, createTeam) => {
  test("works once, for the invited address alone, and is stored hashed", async () => {
    const [team, guest, stranger] = await Promise.all([createTeam(), createUser(), createUser()]);
    const { body } = await team.invite(team.owner, ` Guest <${guest.email.toUpperCase()}> `, "admin");
    expect(body).toMatchObject({
      invitation: { id: expect.any(String), email: guest.email, role: "admin", status: "pending" },
      accept_url: `${stack.url}/invite/${body.token}`,
    });
    expect((Date.parse(body.invitation.expires_at) - Date.now()) / DAY_MS).toBeCloseTo(7, 1);
    const [row] = await sql`select * from internal.invitations where id = ${body.invitation.id}`;
    expect(row.token_hash).toBe(sha256Hex(body.token));
    expect(JSON.stringify([row, await team.members()])).not.toContain(body.token);
    expect(await outcome(team.send("team_list", guest))).toBe("403 MEMBER_NOT_ACTIVE");

    const refused = await accept(stranger, body.token);
    expect(await outcome(refused)).toBe("403 INVITATION_FOR_ANOTHER_EMAIL");
    expect(JSON.stringify(refused.body)).not.toContain(guest.email);
    expect(await outcome(call("invitation_accept", { token: body.token }))).toBe("401 AUTHENTICATION_REQUIRED");
    const shown = await call("invitation_get", { token: body.token }, { user: guest });
    expect(shown.body).toMatchObject({ role: "admin", invited_by: team.owner.email });

    const twice = await race(team, [() => accept(guest, ` ${body.token}\n`), () => accept(guest, body.token)]);
    expect(twice.sort()).toEqual(["200", "404 INVITATION_NOT_FOUND"]);
    expect(await team.roles(guest)).toEqual({ [team.owner.email]: "owner", [guest.email]: "admin" });
    expect(await outcome(team.invite(team.owner, guest.email))).toBe("409 USER_ALREADY_MEMBER");
    expect(await outcome(team.invite(team.owner, team.owner.email))).toBe("409 USER_ALREADY_MEMBER");
    expect(await functionLog()).not.toContain(body.token);
  });

  test("ends when it is replaced, revoked or a week old", async () => {
    const [team, guest] = await Promise.all([createTeam(), createUser()]);
    const invite = async (role: string) => (await team.invite(team.owner, guest.email, role)).body;
    const [replaced, revoked] = [await invite("admin"), await invite("reader")];
    expect(await outcome(accept(guest, replaced.token))).toBe("404 INVITATION_NOT_FOUND");
    expect(await outcome(team.remove(team.owner, guest.email))).toBe("200");
    expect(await outcome(accept(guest, revoked.token))).toBe("404 INVITATION_NOT_FOUND");
    expect(await team.members()).toHaveLength(1);

    const late = await invite("admin");
    await sql`update internal.invitations set expires_at = now() where id = ${late.invitation.id}`;
    expect(await outcome(accept(guest, late.token))).toBe("410 INVITATION_EXPIRED");
    expect((await team.members())[1]).toMatchObject({ status: "pending", invitation: { status: "expired" } });
    expect((await accept(guest, (await invite("reader")).token)).body.role).toBe("reader");
  });

  test("is void once its sender could no longer give the role, unless the owner takes it over", async () => {
    const [team, guest] = await Promise.all([createTeam(), createUser()]);
    const admin = await team.join("admin");
    const { token } = (await team.invite(admin, guest.email)).body;
    await team.setRole(team.owner, admin.email, "reader");
    expect((await accept(guest, token)).body).toMatchObject({
      reason: "INVITATION_EXPIRED",
      message: expect.stringContaining("can no longer give this role"),
    });
    await team.remove(team.owner, admin.email);
    expect(await outcome(accept(guest, token))).toBe("410 INVITATION_EXPIRED");
    expect((await team.members())[1].invitation.status).toBe("void");

    await team.setRole(team.owner, guest.email, "admin");
    expect((await accept(guest, token)).body.role).toBe("admin");
  });

  test("is one of at most 100 that wait, even when sent together", async () => {
    const team = await createTeam();
    const first = uniqueEmail();
    const { invitation } = (await team.invite(team.owner, first)).body;
    await sql`
      select public.invite_member(
        jsonb_build_object('kind', 'user', 'user_id', ${team.owner.id}::uuid, 'rate_limit', 1000),
        case when store_id is null then jsonb_build_object('slug', slug)
          else jsonb_build_object('spellings', array[domain]) end,
        n || internal.email_of(person_id), 'reader', token_hash || n
      )
      from internal.invitations, internal.teams, generate_series(1, 98) as n
      where invitations.id = ${invitation.id} and teams.id = coalesce(store_id, invitations.organization_id)`;
    const inviteAnother = () => team.invite(team.owner, uniqueEmail());
    const admin = await createUser();
    expect(
      await outcome(team.invite(team.owner, admin.email, "admin").then(({ body }) => accept(admin, body.token))),
    ).toBe("200");

    const together = await race(team, [inviteAnother, () => team.invite(admin, uniqueEmail())]);
    expect(together.sort()).toEqual(["200", "409 MAX_INVITATIONS_REACHED"]);
    const again = await team.invite(team.owner, first);
    expect(again.status).toBe(200);
    await sql`update internal.invitations set expires_at = now() where id = ${again.body.invitation.id}`;
    expect(await outcome(inviteAnother())).toBe("200");

    const pages = await Promise.all([0, 100].map((offset) => team.send("team_list", admin, { offset, limit: 100 })));
    const listed = pages.flatMap(({ body }) => body.members.map((member: { email: string }) => member.email));
    expect([pages[0].body.total, listed.length, new Set(listed).size]).toEqual([103, 103, 103]);
  });

  test("is never for an owner, or for something that is no address", async () => {
    const team = await createTeam();
    const { status, body } = await team.invite(team.owner, "a@b.example\r\nBcc: c@d.example", "owner");
    expect([status, body.message]).toEqual([
      422,
      "email must be an email address; role must be one of: admin, reader.",
    ]);
  });

  test("binds the membership to the account, whatever its address becomes", async () => {
    const team = await createTeam();
    const member = await team.join("reader");
    const newEmail = uniqueEmail();
    const { token } = (await team.invite(team.owner, newEmail, "admin")).body;
    await sql`update auth.users set email = ${newEmail} where id = ${member.id}`;
    const heirOfAddress = await createUser({ email: member.email });
    expect((await team.send("team_list", heirOfAddress)).status).toBe(404);
    expect((await team.send("team_list", member)).body.role).toBe("reader");

    // It raises their one membership. A second would outlast the removal of the first.
    expect((await accept(member, token)).body.role).toBe("admin");
    expect(await outcome(team.invite(team.owner, newEmail))).toBe("409 USER_ALREADY_MEMBER");
    expect(await outcome(team.remove(member, newEmail))).toBe("200");
    expect(await outcome(team.send("team_list", member))).toBe("403 MEMBER_NOT_ACTIVE");
  });
});

test("an address that is not confirmed cannot accept", async () => {
  const [store, guest] = await Promise.all([storeTeam(), createUser({ confirmed: false })]);
  const { token } = (await store.invite(store.owner, guest.email)).body;
  expect(await outcome(accept(guest, token))).toBe("403 EMAIL_NOT_CONFIRMED");
});

test("a pending member from the legacy tables has no link, and can be sent one", async () => {
  const store = await storeTeam();
  const guest = await addMember(store.domain, "admin", "pending");
  expect((await store.members())[1]).toMatchObject({ email: guest.email, status: "pending", invitation: null });
  const { token } = (await store.invite(store.owner, guest.email, "admin")).body;
  expect(await editorRole(guest, store.domain)).toBe("MEMBER_NOT_ACTIVE");
  await accept(guest, token);
  expect(await editorRole(guest, store.domain)).toBe("admin");
});

test("an expired invitation is pruned after 30 days", async () => {
  const store = await storeTeam();
  for (const days of [29, 31]) {
    const { invitation } = (await store.invite(store.owner, `${days}${uniqueEmail()}`)).body;
    await sql`update internal.invitations set expires_at = now() - ${days} * interval '1 day' where id = ${invitation.id}`;
  }
  await sql`select public.prune_expired(1000)`;
  expect((await store.members()).slice(1)).toMatchObject([{ invitation: { status: "expired" } }, { invitation: null }]);
});
