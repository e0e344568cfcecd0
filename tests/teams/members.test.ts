import { describe, expect, test } from "vitest";
import { createUser, type User } from "../support/accounts.ts";
import { call } from "../support/call.ts";
import { insertLegacyShop } from "../support/legacy.ts";
import { sql, stack } from "../support/stack.ts";
import { accept, actionsOn, editorRole, FORBIDDEN, KINDS, outcome, race, storeTeam } from "../support/teams.ts";
import { uniqueDomain, uniqueEmail, uniqueName } from "../support/unique.ts";

describe.each(KINDS)("the team of %s", (_, createTeam) => {
  test("a reader manages nobody, an admin manages readers, and the owner everyone", async () => {
    const team = await createTeam();
    const { owner } = team;
    const [admin, peer, reader] = await Promise.all(["admin", "admin", "reader"].map((role) => team.join(role)));
    const [invitedAdmin, invitedReader] = [uniqueEmail(), uniqueEmail()];
    await team.invite(owner, invitedAdmin, "admin");
    expect(await outcome(team.invite(admin, invitedReader))).toBe("200");
    const before = await team.members();

    const refused = [
      team.invite(reader, uniqueEmail()),
      team.remove(reader, invitedReader),
      team.remove(reader, admin.email),
      team.setRole(reader, reader.email, "admin"),
      team.invite(admin, uniqueEmail(), "admin"),
      team.invite(admin, invitedAdmin, "reader"),
      team.remove(admin, invitedAdmin),
      team.remove(admin, peer.email),
      team.remove(admin, owner.email),
      team.setRole(admin, reader.email, "admin"),
      team.setRole(admin, peer.email, "reader"),
      team.transfer(admin, admin.email),
    ];
    expect(await Promise.all(refused.map(outcome))).toEqual(refused.map(() => FORBIDDEN));
    expect(await team.members()).toEqual(before);

    expect(await outcome(team.remove(admin, reader.email))).toBe("200");
    expect(await outcome(team.remove(admin, invitedReader))).toBe("200");
    expect(await outcome(team.setRole(owner, peer.email, "reader"))).toBe("200");
    expect(await outcome(team.remove(owner, admin.email))).toBe("200");
    expect(await team.roles()).toEqual({ [owner.email]: "owner", [peer.email]: "reader", [invitedAdmin]: "admin" });
    expect(await outcome(team.remove(owner, admin.email))).toBe("404 MEMBER_NOT_FOUND");
    expect(await outcome(team.setRole(owner, admin.email, "admin"))).toBe("404 MEMBER_NOT_FOUND");
  });

  test("a stranger learns nothing", async () => {
    const [team, stranger] = await Promise.all([createTeam(), createUser()]);
    const { email } = team.owner;
    const replies = await Promise.all([
      team.send("team_list", stranger),
      team.invite(stranger, email),
      team.remove(stranger, email),
      team.setRole(stranger, email, "reader"),
      team.transfer(stranger, email),
    ]);
    const unknown =
      "domain" in team.key ? { domain: `${uniqueName("no")}.example` } : { organization: uniqueName("no") };
    const { body: none } = await call("team_list", unknown, { user: stranger });
    for (const { status, body } of replies) expect([status, body.message]).toEqual([404, none.message]);
  });

  test("anyone may leave but the owner, who must first hand over to an active member", async () => {
    const team = await createTeam();
    const { owner } = team;
    const [heir, reader] = await Promise.all([team.join("reader"), team.join("reader")]);
    expect(await outcome(team.remove(reader, reader.email))).toBe("200");
    expect(await outcome(team.remove(owner, owner.email))).toBe("409 OWNER_REQUIRED");
    expect(await outcome(team.setRole(owner, owner.email, "admin"))).toBe("409 OWNER_REQUIRED");
    expect(await outcome(team.setRole(owner, heir.email, "owner"))).toBe("422 VALIDATION_ERROR");
    const invited = uniqueEmail();
    await team.invite(owner, invited);
    for (const email of [invited, reader.email, uniqueEmail()]) {
      expect(await outcome(team.transfer(owner, email))).toBe("404 MEMBER_NOT_FOUND");
    }

    expect((await team.transfer(owner, owner.email)).body.owner_email).toBe(owner.email);
    expect((await team.transfer(owner, heir.email)).body.owner_email).toBe(heir.email);
    expect(await team.roles()).toEqual({ [heir.email]: "owner", [owner.email]: "admin", [invited]: "reader" });
    expect(await outcome(team.remove(owner, owner.email))).toBe("200");
  });

  test("of two transfers at once, one wins", async () => {
    const team = await createTeam();
    const heirs = await Promise.all([team.join("admin"), team.join("reader")]);
    const transfers = heirs.map((heir) => () => team.transfer(team.owner, heir.email));
    const outcomes = await race(team, transfers);
    expect(outcomes.toSorted()).toEqual(["200", FORBIDDEN]);
    const owners = Object.entries(await team.roles()).filter(([, role]) => role === "owner");
    expect(owners).toEqual([[heirs[outcomes.indexOf("200")].email, "owner"]]);
  });

  test("a transfer that meets its heir's leaving, or their removal, leaves one owner", async () => {
    const team = await createTeam();
    const [admin, heir] = await Promise.all([team.join("admin"), team.join("reader")]);
    const outcomes = await race(team, [
      () => team.transfer(team.owner, heir.email),
      () => team.remove(heir, heir.email),
      () => team.remove(admin, heir.email),
    ]);
    expect(outcomes.filter((each) => each === "200")).toHaveLength(1);
    const owners = Object.entries(await team.roles()).filter(([, role]) => role === "owner");
    expect(owners).toEqual([[outcomes[0] === "200" ? heir.email : team.owner.email, "owner"]]);
  });

  test("a revocation that meets the acceptance leaves no access", async () => {
    const [team, guest] = await Promise.all([createTeam(), createUser()]);
    const { token } = (await team.invite(team.owner, guest.email)).body;
    const [revoked] = await race(team, [() => team.remove(team.owner, guest.email), () => accept(guest, token)]);
    expect(revoked).toBe("200");
    expect(await outcome(team.send("team_list", guest))).toBe("403 MEMBER_NOT_ACTIVE");
  });
});

test("a team is named by a domain or by an organization, and not both", async () => {
  const user = await createUser();
  for (const body of [{}, { domain: "brand.example", organization: "agency" }]) {
    const { status, body: answer } = await call("team_list", body, { user });
    expect([status, answer.message]).toEqual([422, "domain or organization is required, and not both."]);
  }
});

test("a removed member is out at once, by every domain and credential, and a sync does not bring them back", async () => {
  const store = await storeTeam({ domain: uniqueDomain() });
  const member = await createUser();
  await insertLegacyShop({
    shopifyDomain: store.shop.domain,
    ownerEmail: store.owner.email,
    users: [{ email: member.email, role: "admin", status: "active" }],
  });
  const sync = async () => (await call("sync_owner_stores_from_legacy", {}, { user: store.owner })).body.synced;
  const headers = { "x-kustomizer-service-key": stack.env.KUSTOMIZER_SERVICE_KEY };
  const tryEveryWay = () =>
    Promise.all(
      [store.domain, store.shop.domain].flatMap((domain) => [
        outcome(call("kustomizer_auth", { domain }, { user: member })),
        outcome(call("kustomizer_auth", { domain, email: member.email }, { headers })),
      ]),
    );
  expect(await sync()).toBe(1);
  expect(await tryEveryWay()).toEqual(Array(4).fill("200"));

  const body = { domain: `HTTPS://${store.shop.domain}/admin`, email: member.email.toUpperCase() };
  expect(await outcome(call("remove_store_user", body, { user: store.owner }))).toBe("200");
  expect(await tryEveryWay()).toEqual(Array(4).fill("403 MEMBER_NOT_ACTIVE"));
  expect(await sync()).toBe(1);
  expect(await tryEveryWay()).toEqual(Array(4).fill("403 MEMBER_NOT_ACTIVE"));
  await store.join("reader", member);
  expect(await editorRole(member, store.domain)).toBe("reader");
});

test("after a transfer the licence is the new owner's, and the activity tells the story", async () => {
  const store = await storeTeam();
  const { owner, domain } = store;
  await sql`update licenses set tier = 'growth' where user_id = (select owner_id from stores where domain = ${domain})`;
  const heir = await store.join("reader");
  const tier = async () => (await call("kustomizer_auth", { domain }, { user: heir })).body.license.tier;
  expect(await tier()).toBe("growth");
  await store.setRole(owner, heir.email, "admin");
  await store.setRole(owner, heir.email, "admin");
  await store.transfer(owner, heir.email);
  expect(await tier()).toBe("starter");
  await store.remove(owner, owner.email);
  await store.invite(heir, owner.email);
  await store.remove(heir, owner.email);
  expect(await actionsOn(domain)).toEqual([
    "invitation.created",
    "member.joined",
    "member.role_changed",
    "store.transferred",
    "member.left",
    "invitation.created",
    "invitation.revoked",
  ]);
});

test("a former owner's API keys end with their removal, and nobody else's", async () => {
  const store = await storeTeam();
  const { owner, domain } = store;
  const heir = await store.join("admin");
  const createKey = async (user: User) =>
    (await store.send("store_api_key_create", user, { name: "Editor", access: "read_write" })).body.api_key;
  const keys = [await createKey(owner)];
  await store.transfer(owner, heir.email);
  keys.push(await createKey(heir));
  const tryKeys = () =>
    Promise.all(keys.map((key) => outcome(call("kustomizer_auth", { domain }, { headers: { "x-api-key": key } }))));
  expect(await tryKeys()).toEqual(["200", "200"]);
  await store.remove(heir, owner.email);
  expect(await tryKeys()).toEqual(["401 AUTHENTICATION_REQUIRED", "200"]);
  expect((await actionsOn(domain)).slice(-2)).toEqual(["member.removed", "api_key.revoked"]);
});

test("a former owner who becomes a reader keeps only their read-only keys", async () => {
  const store = await storeTeam();
  const { owner, domain } = store;
  const heir = await store.join("admin");
  const created = await Promise.all(
    ["read_only", "read_write"].map((access) => store.send("store_api_key_create", owner, { name: access, access })),
  );
  await store.transfer(owner, heir.email);
  await store.setRole(heir, owner.email, "reader");
  const uses = created.map(({ body }) =>
    outcome(call("kustomizer_auth", { domain }, { headers: { "x-api-key": body.api_key } })),
  );
  expect(await Promise.all(uses)).toEqual(["200", "401 AUTHENTICATION_REQUIRED"]);
});
