import { expect, test } from "vitest";
import { createUser, type User } from "../support/accounts.ts";
import { call } from "../support/call.ts";
import { sql, stack } from "../support/stack.ts";
import {
  actionsOn,
  behindLock,
  editorRole,
  FORBIDDEN,
  organizationTeam,
  outcome,
  storeTeam,
} from "../support/teams.ts";
import { uniqueName } from "../support/unique.ts";

const SET_OWNER = "select internal.set_owner(id, internal.person_for($2)) from stores where domain = $1";

/** An organization that holds one store of its owner's. */
async function agencyWithStore() {
  const agency = await organizationTeam();
  const store = await storeTeam({ owner: agency.owner });
  expect(await outcome(agency.addStore(agency.owner, store.domain))).toBe("200");
  return { agency, store, owner: agency.owner, domain: store.domain };
}

async function isInOrganization(domain: string) {
  const [store] = await sql`select organization_id from stores where domain = ${domain}`;
  return store.organization_id !== null;
}

test("a slug is tidied, checked, and given to one of two who ask at once", async () => {
  const users = await Promise.all([createUser(), createUser()]);
  const slug = uniqueName("agency");
  const create = (user: User, slug: string) => call("organization_create", { name: " Åsa & Co ", slug }, { user });
  const replies = await Promise.all([create(users[0], slug), create(users[1], ` ${slug.toUpperCase()} `)]);
  expect((await Promise.all(replies.map(outcome))).sort()).toEqual(["200", "409 ORGANIZATION_SLUG_TAKEN"]);
  expect(replies.find(({ status }) => status === 200)?.body.organization).toMatchObject({
    slug,
    name: "Åsa & Co",
    role: "owner",
    member_count: 1,
    store_count: 0,
  });
  for (const bad of ["", "two words", "-a", "a--b", "å", "a/b", "a".repeat(61)]) {
    expect((await create(users[0], bad)).body.details.fields[0].field, bad).toBe("slug");
  }
});

test("organizations and their stores are listed in pages, with counts", async () => {
  const { agency, owner, domain } = await agencyWithStore();
  const second = await storeTeam({ owner });
  await second.send("store_rename", owner, { name: "0 comes first" });
  await agency.addStore(owner, second.domain);
  const reader = await agency.join("reader");
  await agency.invite(owner, (await createUser()).email);
  for (const name of ["Zebra", "acme"]) await organizationTeam({ owner, name });

  const list = async (user: User, body = {}) => (await call("organization_list", body, { user })).body;
  expect(await list(owner, { limit: 2 })).toMatchObject({
    total: 3,
    organizations: [{ name: "acme" }, { name: "Agency", member_count: 2, store_count: 2 }],
  });
  expect(await list(owner, { offset: 2 })).toMatchObject({ total: 3, organizations: [{ name: "Zebra" }] });
  expect(await list(reader)).toMatchObject({ total: 1, organizations: [{ slug: agency.slug, role: "reader" }] });
  expect((await agency.send("organization_store_list", reader, { offset: 1 })).body).toMatchObject({
    total: 2,
    stores: [{ domain, role: "reader", connected: true, owner_email: owner.email }],
  });
  await agency.remove(owner, reader.email);
  expect(await list(reader)).toMatchObject({ total: 0, organizations: [] });
});

test("a role applies to each of its stores, up to admin, and the better of two roles counts", async () => {
  const agency = await organizationTeam();
  const [merchant, reader] = await Promise.all([agency.join("admin"), agency.join("reader")]);
  const store = await storeTeam({ owner: merchant });
  const rolesOnStore = () =>
    Promise.all([agency.owner, merchant, reader].map((user) => editorRole(user, store.domain)));
  expect(await rolesOnStore()).toEqual(["STORE_NOT_FOUND", "owner", "STORE_NOT_FOUND"]);
  await agency.addStore(merchant, store.domain);
  expect(await rolesOnStore()).toEqual(["admin", "owner", "reader"]);
  expect(await outcome(store.transfer(agency.owner, agency.owner.email))).toBe(FORBIDDEN);
  await store.join("admin", reader);
  expect(await rolesOnStore()).toEqual(["admin", "owner", "admin"]);
  expect(await outcome(agency.takeOut(agency.owner, store.domain))).toBe("200");
  expect(await rolesOnStore()).toEqual(["STORE_NOT_FOUND", "owner", "admin"]);
});

test("a store's team shows access through the organization, and does not pretend to end it", async () => {
  const { agency, store, owner, domain } = await agencyWithStore();
  const colleague = await agency.join("admin");
  const inherited = { email: colleague.email, role: "admin", direct: false, organization_role: "admin", is_you: true };
  expect((await store.send("team_list", colleague)).body).toMatchObject({
    role: "admin",
    organization: { slug: agency.slug, name: "Agency" },
    members: [{ email: owner.email, role: "owner", direct: true, is_you: false }, inherited],
  });
  const refused = [
    store.remove(owner, colleague.email),
    store.remove(colleague, colleague.email),
    store.setRole(owner, colleague.email, "reader"),
  ];
  expect(await Promise.all(refused.map(outcome))).toEqual(refused.map(() => "409 ACCESS_THROUGH_ORGANIZATION"));

  await store.join("admin", colleague);
  expect((await store.setRole(owner, colleague.email, "reader")).body.organization_role).toBe("admin");
  expect((await store.members(colleague)).slice(1)).toMatchObject([{ ...inherited, role: "reader", direct: true }]);
  expect((await store.remove(owner, colleague.email)).body.organization_role).toBe("admin");
  expect((await store.members(colleague)).slice(1)).toMatchObject([inherited]);
  await agency.remove(owner, colleague.email);
  expect(await editorRole(colleague, domain)).toBe("MEMBER_NOT_ACTIVE");
  expect(await actionsOn(domain)).toEqual([
    "organization.store_added",
    "organization_member.joined",
    "invitation.created",
    "member.joined",
    "member.role_changed",
    "member.removed",
    "organization_member.removed",
  ]);
});

test("only a store's owner adds it, as an admin, and to one organization at a time", async () => {
  const { agency, owner, domain } = await agencyWithStore();
  const [admin, reader] = await Promise.all([agency.join("admin"), agency.join("reader")]);
  const readersStore = await storeTeam({ owner: reader });
  expect(await outcome(agency.addStore(reader, readersStore.domain))).toBe(FORBIDDEN);
  expect(await outcome(agency.addStore(owner, readersStore.domain))).toBe("404 STORE_NOT_FOUND");
  await readersStore.join("admin", owner);
  expect(await outcome(agency.addStore(owner, readersStore.domain))).toBe(FORBIDDEN);
  expect(await outcome(agency.takeOut(admin, domain))).toBe(FORBIDDEN);

  const [own, admins] = await Promise.all([organizationTeam({ owner }), organizationTeam({ owner: admin })]);
  expect(await outcome(admins.addStore(owner, domain))).toBe("404 ORGANIZATION_NOT_FOUND");
  await admins.takeOut(admin, domain);
  expect(await isInOrganization(domain)).toBe(true);
  expect(await outcome(own.addStore(owner, domain))).toBe("409 STORE_IN_ANOTHER_ORGANIZATION");
  expect(await outcome(agency.addStore(owner, domain))).toBe("200");
  await agency.takeOut(owner, domain);
  expect(await outcome(own.addStore(owner, domain))).toBe("200");
});

test("its owner alone renames or deletes it, and the stores stay", async () => {
  const { agency, store, owner, domain } = await agencyWithStore();
  const admin = await agency.join("admin");
  const { invitation } = (await agency.invite(owner, (await createUser()).email)).body;
  expect(await outcome(agency.send("organization_rename", admin, { name: "Mine" }))).toBe(FORBIDDEN);
  expect(await outcome(agency.send("organization_delete", admin))).toBe(FORBIDDEN);
  await agency.send("organization_rename", owner, { name: "Studio" });
  expect((await agency.send("organization_get", admin)).body.organization).toMatchObject({
    name: "Studio",
    role: "admin",
  });

  expect(await outcome(agency.send("organization_delete", owner))).toBe("200");
  expect(await outcome(agency.send("organization_get", owner))).toBe("404 ORGANIZATION_NOT_FOUND");
  expect(await editorRole(admin, domain)).toBe("STORE_NOT_FOUND");
  expect((await store.send("store_get", owner)).body.store).toMatchObject({ connected: true, role: "owner" });
  expect(await sql`select from internal.invitations where id = ${invitation.id}`).toEqual([]);
  expect((await actionsOn(domain)).at(-1)).toBe("organization.store_removed");
});

test("a store stays with a new owner who is in the organization, and leaves when they do", async () => {
  const { agency, store, owner, domain } = await agencyWithStore();
  const other = await storeTeam({ owner });
  await agency.addStore(owner, other.domain);
  const heir = await store.join("reader", await agency.join("reader"));
  await store.transfer(owner, heir.email);
  expect(await isInOrganization(domain)).toBe(true);
  await agency.remove(heir, heir.email);
  expect([await isInOrganization(domain), await isInOrganization(other.domain)]).toEqual([false, true]);
});

test("a store leaves with a new owner who is not in the organization, also when an operator names them", async () => {
  const { agency, store, owner, domain } = await agencyWithStore();
  const heir = await store.join("admin");
  await agency.invite(owner, heir.email);
  await store.transfer(owner, heir.email);
  expect((await actionsOn(domain)).slice(-2)).toEqual(["store.transferred", "organization.store_removed"]);
  expect(await isInOrganization(domain)).toBe(false);

  const other = await storeTeam({ owner });
  await agency.addStore(owner, other.domain);
  const { invitation } = (await other.invite(owner, heir.email)).body;
  await sql(SET_OWNER, [other.domain, heir.email]);
  expect(await isInOrganization(other.domain)).toBe(false);
  expect(await sql`select from internal.invitations where id = ${invitation.id}`).toEqual([]);
});

test("a store leaves when its new owner is removed from the organization in mid-transfer", async () => {
  const { agency, owner, domain } = await agencyWithStore();
  const heir = await agency.join("admin");
  expect(await behindLock(SET_OWNER, [domain, heir.email], [() => agency.remove(owner, heir.email)])).toEqual(["200"]);
  expect(await isInOrganization(domain)).toBe(false);
});

test("a request that waited for a transfer is judged by the caller's new role", async () => {
  const store = await storeTeam();
  const [first, second] = await Promise.all([store.join("admin"), store.join("admin")]);
  const late = () => store.transfer(store.owner, second.email);
  expect(await behindLock(SET_OWNER, [store.domain, first.email], [late])).toEqual([FORBIDDEN]);
});

test("the database refuses an organization with no owner", async () => {
  const { owner } = await organizationTeam();
  const ownerless = /must have a member with the owner role/;
  await expect(sql`insert into organizations (name, slug) values ('A', ${uniqueName("a")})`).rejects.toThrow(ownerless);
  await expect(sql`update organization_users set role = 'admin' where user_id = ${owner.id}`).rejects.toThrow(
    ownerless,
  );
});

test("through the Data API, active members read their own organization, and nobody writes", async () => {
  const [agency, invited, stranger] = await Promise.all([organizationTeam(), createUser(), createUser()]);
  const reader = await agency.join("reader");
  await agency.invite(agency.owner, invited.email);
  const request = (user: User, path: string, init?: RequestInit) =>
    fetch(`${stack.url}/rest/v1/${path}`, {
      ...init,
      headers: {
        apikey: stack.publishable_key,
        authorization: `Bearer ${user.token}`,
        "content-type": "application/json",
      },
    });
  const read = async (user: User, path: string) => (await request(user, path)).json();

  expect(await read(reader, "organizations?select=slug")).toEqual([{ slug: agency.slug }]);
  expect(await read(reader, "organization_users")).toHaveLength(3);
  for (const user of [invited, stranger]) {
    expect([await read(user, "organizations"), await read(user, "organization_users")]).toEqual([[], []]);
  }
  const promotion = { method: "PATCH", body: JSON.stringify({ role: "admin" }) };
  expect((await request(reader, `organization_users?user_id=eq.${reader.id}`, promotion)).status).toBe(403);
});

test("an organization's admin cannot invite themselves to one of its stores", async () => {
  const team = await organizationTeam();
  const [store, admin] = [await storeTeam({ owner: team.owner }), await team.join("admin")];
  await team.addStore(team.owner, store.domain);
  expect(await outcome(store.invite(admin, admin.email))).toBe("409 USER_ALREADY_MEMBER");
  await team.remove(team.owner, admin.email);
  expect(await editorRole(admin, store.domain)).toBe("MEMBER_NOT_ACTIVE");
});
