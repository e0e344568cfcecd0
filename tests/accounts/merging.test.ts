// Changing your address never costs you a role, a waiting invitation or a licence that works.
import { describe, expect, onTestFinished, test } from "vitest";
import { createUser, moveAddress } from "../support/accounts.ts";
import { call } from "../support/call.ts";
import { asStaff, newShop, openApp } from "../support/embedded.ts";
import { createScratchDatabase } from "../support/scratch-database.ts";
import { sql } from "../support/stack.ts";
import { connectedStore } from "../support/stores.ts";
import { accept, editorRole, KINDS, outcome, storeTeam } from "../support/teams.ts";
import { uniqueEmail } from "../support/unique.ts";

const waitingFor = async (user) =>
  (await call("invitation_list", {}, { user })).body.invitations.map(({ role }) => role);
const expire = (email: string) =>
  sql`update internal.invitations set expires_at = now() where person_id = internal.person_at(${email})`;

describe.each(KINDS)("on the team of %s", (_, newTeam) => {
  test.each([
    ["revoked", (team, email) => team.remove(team.owner, email)],
    ["expired", (_, email) => expire(email)],
  ])("an invitation to the new address that was %s is no removal", async (_, end) => {
    const team = await newTeam();
    const [admin, next] = [await team.join("admin"), uniqueEmail()];
    await team.invite(team.owner, next);
    await end(team, next);
    await moveAddress(admin, next);
    expect(await team.roles(admin)).toEqual({ [team.owner.email]: "owner", [next]: "admin" });
  });

  test.each([
    ["revoked invitation", (team, user) => team.invite(team.owner, user.email)],
    ["removal", (team, user) => team.join("reader", user)],
  ])("a waiting invitation outlasts a later %s at the old address", async (_, arrive) => {
    const [team, user, next] = [await newTeam(), await createUser(), uniqueEmail()];
    await arrive(team, user);
    const { token } = (await team.invite(team.owner, next, "admin")).body;
    await team.remove(team.owner, user.email);
    await moveAddress(user, next);
    expect(await outcome(accept(user, token))).toBe("200");
    expect((await team.roles(user))[next]).toBe("admin");
  });

  test("of two invitations, one that works stays before a higher one that has expired", async () => {
    const [team, user, next] = [await newTeam(), await createUser(), uniqueEmail()];
    const { token } = (await team.invite(team.owner, user.email, "reader")).body;
    await team.invite(team.owner, next, "admin");
    await expire(next);
    await moveAddress(user, next);
    expect(await outcome(accept(user, token))).toBe("200");
    expect((await team.roles(user))[next]).toBe("reader");
  });

  async function readerInvitedAsAdmin() {
    const team = await newTeam();
    const [reader, next] = [await team.join("reader"), uniqueEmail()];
    const { token } = (await team.invite(team.owner, next, "admin")).body;
    await moveAddress(reader, next);
    return { team, reader, token, role: async () => (await team.roles())[next] };
  }

  test("an invitation to a higher role goes on waiting, beside the role", async () => {
    const { reader, token, role } = await readerInvitedAsAdmin();
    expect([await role(), await waitingFor(reader)]).toEqual(["reader", ["admin"]]);
    expect(await outcome(accept(reader, token))).toBe("200");
    expect([await role(), await waitingFor(reader)]).toEqual(["admin", []]);
  });

  test("that invitation does not undo a later demotion", async () => {
    const { team, reader, token, role } = await readerInvitedAsAdmin();
    for (const each of ["admin", "reader"]) await team.setRole(team.owner, reader.email, each);
    expect([await outcome(accept(reader, token)), await role()]).toEqual(["404 INVITATION_NOT_FOUND", "reader"]);
  });

  test("declining it leaves the role", async () => {
    const { reader, token, role } = await readerInvitedAsAdmin();
    expect(await outcome(call("invitation_decline", { token }, { user: reader }))).toBe("200");
    expect([await role(), await waitingFor(reader)]).toEqual(["reader", []]);
  });
});

describe("someone who is on a store's team under both addresses", () => {
  /** One has an account. The other is staff, who joined in the admin with none. */
  async function twice() {
    const email = uniqueEmail("staff");
    const team = await storeTeam({ shop: { staff: [{ email }] } });
    const asThem = async (name: string, body: object) =>
      expect(await outcome(call(name, body, await asStaff(team.shop, { user: email })))).toBe("200");
    const invite = async () => (await team.invite(team.owner, email)).body.invitation.id;
    const join = async () => asThem("invitation_accept", { id: await invite() });
    await join();
    const admin = await team.join("admin");
    const moves = {
      removed: () => team.remove(team.owner, email),
      invited: invite,
      revoked: () => team.remove(team.owner, email),
      declined: async () => asThem("invitation_decline", { id: await invite() }),
      rejoined: join,
      left: () => asThem("remove_store_user", { domain: team.domain, email }),
    };
    return { ...team, email, admin, moves };
  }

  test.each([
    ["removed", "MEMBER_NOT_ACTIVE"],
    ["removed, invited", "MEMBER_NOT_ACTIVE"],
    ["removed, invited, revoked", "MEMBER_NOT_ACTIVE"],
    ["removed, rejoined", "admin"],
    ["removed, rejoined, left", "admin"],
    ["left", "admin"],
    ["left, declined", "admin"],
    ["removed, declined", "MEMBER_NOT_ACTIVE"],
  ])("an admin moves to an address that has since been %s: %s", async (history, expected) => {
    const { domain, email, admin, moves } = await twice();
    for (const move of history.split(", ")) await moves[move]();
    await moveAddress(admin, email);
    expect(await editorRole(admin, domain)).toBe(expected);
    expect(await waitingFor(admin)).toEqual(history.endsWith("invited") ? ["reader"] : []);
  });

  test("a role that was given after the removal stays, though an invitation was revoked later still", async () => {
    const { domain, email, join, moves } = await twice();
    await moves.removed();
    const reader = await join("reader");
    await moves.invited();
    await moves.revoked();
    await moveAddress(reader, email);
    expect(await editorRole(reader, domain)).toBe("reader");
  });
});

const EXPIRED = { tier: "enterprise", expires_at: "2020-01-01" };
const PAID = { tier: "growth", expires_at: "2999-01-01" };

test.each([
  ["the new address's", EXPIRED, PAID, ["license.changed", "license.kept"]],
  ["the old address's", PAID, EXPIRED, ["license.kept", "license.changed"]],
])("of two licences the longer stays when it is %s, and each store logs it", async (_, ofOld, ofNew, actions) => {
  const [{ owner, domain }, shop] = [await connectedStore(), await newShop()];
  await openApp(shop);
  // In one statement, as one import sets them.
  await sql`select internal.set_license(${owner.email}, ${ofOld}), internal.set_license(${shop.email}, ${ofNew})`;
  await moveAddress(owner, shop.email);
  for (const [at, each] of [domain, shop.domain].entries()) {
    const ask = async (name: string) => (await call(name, { domain: each }, { user: owner })).body;
    expect((await ask("kustomizer_auth")).license).toMatchObject({ active: true, tier: "growth" });
    expect((await ask("store_activity_list")).activity[0]).toMatchObject({
      action: actions[at],
      actor_kind: "system",
      details: { tier: "growth", ended: { tier: "enterprise" } },
    });
  }
});

test.each([
  ["gives way to a paid one that works", PAID, "growth"],
  ["outlasts one that has expired", EXPIRED, "starter"],
])("the automatic licence %s", async (_, paid, tier) => {
  const [{ owner, domain }, shop] = [await connectedStore(), await newShop()];
  await openApp(shop);
  await sql`select internal.set_license(${owner.email}, ${paid})`;
  await moveAddress(owner, shop.email);
  expect((await call("kustomizer_auth", { domain }, { user: owner })).body.license).toMatchObject({
    active: true,
    tier,
  });
});

test("a merge moves every foreign key to a person", async () => {
  const { sql, migrate, drop } = await createScratchDatabase();
  onTestFinished(drop);
  await migrate();
  // A statement's trigger fires though the table is empty. The deletion's own cascade comes too late to count.
  await sql(`
    create table forgotten (person_id uuid references public.users on delete cascade);
    create table moved (name text);
    create function note_move() returns trigger language plpgsql as $$ begin
      insert into public.moved select tg_argv[0] where exists (select from public.users where email = 'from@brand.example');
      return null;
    end $$`);
  const keys = await sql`
    select conrelid::regclass::text as "table", attname as "column"
    from pg_constraint join pg_attribute on attrelid = conrelid and attnum = any (conkey)
    where confrelid = 'public.users'::regclass`;
  for (const { table, column } of keys) {
    await sql(
      `create trigger note_${column} after update of ${column} on ${table} execute function note_move('${table}.${column}')`,
    );
  }

  await sql`select internal.merge_people(internal.person_for('from@brand.example'), internal.person_for('into@brand.example'))`;
  const moved = (await sql`select name from moved`).map(({ name }) => name);
  const left = keys.map(({ table, column }) => `${table}.${column}`).filter((key) => !moved.includes(key));
  expect(left, "Add each to internal.merge_people").toEqual(["forgotten.person_id"]);
});
