import { expect, test } from "vitest";
import { createUser, type User } from "../support/accounts.ts";
import { createKey } from "../support/api-keys.ts";
import { call } from "../support/call.ts";
import { asStaff } from "../support/embedded.ts";
import { startPartner } from "../support/partners.ts";
import { sql } from "../support/stack.ts";
import {
  accept,
  actionsOn,
  behindLock,
  editorRole,
  FORBIDDEN,
  KINDS,
  organizationTeam,
  outcome,
  storeTeam,
} from "../support/teams.ts";
import { uniqueEmail } from "../support/unique.ts";

const CHANGED = "409 CHANGED_SINCE_SHOWN";

function preview(user: { token: string }, operation: string, body = {}) {
  return call("access_change_get", { operation, ...body }, { user });
}

/** Each effect as one line, in order of the alphabet. */
async function effectsOf(user: User, operation: string, body = {}) {
  const reply = await preview(user, operation, body);
  expect(await outcome(reply)).toBe("200");
  return Object.entries<Record<string, never>[]>(reply.body.effects)
    .flatMap(([kind, effects]) =>
      effects.map(({ team: { domain, slug }, email, name, before, after }) =>
        [kind, domain ?? slug, email ?? name, `${before} > ${after}`].filter(Boolean).join(" "),
      ),
    )
    .sort();
}

async function agencyWithStore() {
  const store = await storeTeam();
  const { owner, domain } = store;
  const agency = await organizationTeam({ owner });
  await agency.addStore(owner, domain);
  return { agency, store, owner, domain, slug: agency.slug };
}

test("removing someone from an organization: what ends, what stays, and a store that leaves with them", async () => {
  const { agency, store, owner, domain, slug } = await agencyWithStore();
  const colleague = await store.join("reader", await agency.join("admin"));
  const theirs = await storeTeam({ owner: colleague });
  await agency.addStore(colleague, theirs.domain);
  const guest = uniqueEmail("guest");
  await store.invite(colleague, guest);
  const logged = await actionsOn(domain);

  expect(await effectsOf(owner, "remove_organization_user", { organization: slug, email: colleague.email })).toEqual(
    [
      `invitations ${domain} ${guest} reader > null`,
      `organizations ${theirs.domain} Agency > null`,
      `roles ${slug} ${colleague.email} admin > null`,
      `roles ${domain} ${colleague.email} admin > reader`,
      `roles ${theirs.domain} ${colleague.email} owner > owner`,
      `roles ${theirs.domain} ${owner.email} admin > null`,
      `roles ${slug} ${owner.email} owner > owner`,
      `roles ${domain} ${owner.email} owner > owner`,
    ].sort(),
  );
  expect([await editorRole(colleague, domain), await actionsOn(domain)]).toEqual(["admin", logged]);
});

test("transferring a store: the invitations, keys and apps that are out, and the heir's expired licence", async () => {
  const [store, partner] = await Promise.all([storeTeam(), startPartner()]);
  const { owner, domain } = store;
  const heir = await store.join("reader");
  const [admin, reader] = [uniqueEmail("admin"), uniqueEmail("reader")];
  await store.invite(owner, admin, "admin");
  await store.invite(owner, reader);
  await createKey(store);
  await partner.decide(store, "connect");
  await sql`select internal.set_license(${heir.email}, '{"expires_at": "2020-01-01"}')`;

  expect(await effectsOf(owner, "team_ownership_transfer", { domain, email: heir.email })).toEqual(
    [
      `api_keys ${domain} Build server read_write > read_write`,
      `invitations ${domain} ${admin} admin > null`,
      `invitations ${domain} ${reader} reader > reader`,
      `licenses ${domain} active > expired`,
      `partners ${domain} ${partner.name} active > active`,
      `roles ${domain} ${heir.email} reader > owner`,
      `roles ${domain} ${owner.email} owner > admin`,
    ].sort(),
  );
  const mails = sql`select from internal.owner_mails join stores on stores.id = store_id where domain = ${domain}`;
  expect([await mails, await editorRole(owner, domain)]).toEqual([[], "owner"]);

  await sql`select internal.set_license(${owner.email}, '{"expires_at": "2020-01-01"}')`;
  expect(await effectsOf(owner, "team_ownership_transfer", { domain, email: heir.email })).toContain(
    `licenses ${domain} expired > expired`,
  );
});

test("lowering a former owner, and deleting their account, name the keys and invitations that end", async () => {
  const store = await storeTeam();
  const { owner: former, domain } = store;
  const heir = await store.join("admin");
  const guest = uniqueEmail("guest");
  await Promise.all([createKey(store, "read_write", "Writer"), createKey(store, "read_only", "Reader")]);
  await store.invite(former, guest);
  expect(await outcome(preview(former, "account_delete"))).toBe("409 OWNER_REQUIRED");
  await store.transfer(former, heir.email);

  expect(await effectsOf(heir, "team_role_set", { domain, email: former.email, role: "reader" })).toEqual([
    `api_keys ${domain} Reader read_only > read_only`,
    `api_keys ${domain} Writer read_write > null`,
    `invitations ${domain} ${guest} reader > null`,
    `roles ${domain} ${former.email} admin > reader`,
  ]);
  expect(await effectsOf(former, "account_delete")).toEqual([
    `api_keys ${domain} Reader read_only > null`,
    `api_keys ${domain} Writer read_write > null`,
    `invitations ${domain} ${guest} reader > null`,
    `roles ${domain} ${former.email} admin > null`,
  ]);
  expect(await editorRole(former, domain)).toBe("admin");
});

test("taking a store out, and deleting the organization, say who loses the store and who keeps it", async () => {
  const { agency, store, owner, domain, slug } = await agencyWithStore();
  const [inherited, onBoth] = await Promise.all([agency.join("admin"), agency.join("admin")]);
  await store.join("reader", onBoth);
  const both = { organization: slug, domain };
  const lowered = `roles ${domain} ${onBoth.email} admin > reader`;

  expect(await effectsOf(owner, "organization_store_remove", both)).toEqual(
    [`organizations ${domain} Agency > null`, `roles ${domain} ${inherited.email} admin > null`, lowered].sort(),
  );
  expect(await effectsOf(owner, "organization_delete", { organization: slug })).toEqual(
    expect.arrayContaining([
      `organizations ${domain} Agency > null`,
      `roles ${slug} ${inherited.email} admin > null`,
      lowered,
    ]),
  );
  await agency.takeOut(owner, domain);
  expect(await effectsOf(owner, "organization_store_remove", both)).toEqual([]);
});

test("a preview is refused as its action would be, and tells staff nothing beyond their shop", async () => {
  const { agency, store, owner, domain, slug } = await agencyWithStore();
  const [reader, stranger] = await Promise.all([store.join("reader"), createUser()]);
  const removal = { domain, email: owner.email, shown: { status: "pending" } };
  expect(await outcome(preview(stranger, "remove_store_user", removal))).toBe("404 STORE_NOT_FOUND");
  expect(await outcome(preview(reader, "remove_store_user", { domain, email: owner.email }))).toBe(FORBIDDEN);
  expect(await outcome(preview(owner, "remove_store_user", { domain }))).toBe("422 VALIDATION_ERROR");
  expect(await outcome(preview(owner, "store_rename", { domain }))).toBe("422 VALIDATION_ERROR");

  const { user: staff } = await asStaff(store.shop);
  const admin = await createUser({ email: store.shop.email });
  await store.join("admin", await agency.join("admin", admin));
  expect(await outcome(preview(staff, "remove_store_user", { domain, email: reader.email }))).toBe("200");
  expect(await outcome(preview(staff, "account_delete"))).toBe(FORBIDDEN);
  expect(await outcome(preview(staff, "remove_organization_user", { organization: slug, email: admin.email }))).toBe(
    "404 ORGANIZATION_NOT_FOUND",
  );
});

test("a change is refused if it would do more than its preview said, and goes through once that is shown", async () => {
  const store = await storeTeam();
  const { owner, domain } = store;
  const heir = await store.join("admin");
  const body = { domain, email: heir.email };
  const transferAsShown = async () => {
    const { digest } = (await preview(owner, "team_ownership_transfer", body)).body;
    return () => outcome(store.send("team_ownership_transfer", owner, { ...body, shown: { digest } }));
  };

  const outdated = await transferAsShown();
  await createKey(store);
  expect([await outdated(), await editorRole(heir, domain)]).toEqual([CHANGED, "admin"]);
  expect([await (await transferAsShown())(), await editorRole(heir, domain)]).toEqual(["200", "owner"]);
});

test.each(KINDS)("%s: revoking an invitation that was just accepted removes nobody", async (_, makeTeam) => {
  const [team, guest] = await Promise.all([makeTeam(), createUser()]);
  const { token } = (await team.invite(team.owner, guest.email)).body;
  await accept(guest, token);
  const operation = "domain" in team.key ? "remove_store_user" : "remove_organization_user";
  const reply = await team.send(operation, team.owner, { email: guest.email, shown: { status: "pending" } });
  expect([await outcome(reply), reply.body.message]).toEqual([CHANGED, expect.stringContaining("has accepted")]);
  expect(await team.roles()).toHaveProperty([guest.email], "reader");
});

test("a revocation that waited for the acceptance removes nobody either", async () => {
  const [store, guest] = await Promise.all([storeTeam(), createUser()]);
  const { owner, domain } = store;
  await store.invite(owner, guest.email);
  const { digest } = (await preview(owner, "remove_store_user", { domain, email: guest.email })).body;
  const accepting = `
    with store as (select id from stores where domain = $1 for no key update)
    update store_users set status = 'active' from store where store_id = store.id and email = $2`;
  const revoke = () => store.send("remove_store_user", owner, { email: guest.email, shown: { digest } });
  expect(await behindLock(accepting, [domain, guest.email], [revoke])).toEqual([CHANGED]);
});

test("a store is handed to a colleague in its organization, but not to someone who is only invited there", async () => {
  const { agency, store, owner, domain } = await agencyWithStore();
  const [colleague, invited] = await Promise.all([agency.join("reader"), createUser()]);
  await agency.invite(owner, invited.email);
  expect(await outcome(store.transfer(owner, invited.email))).toBe("404 MEMBER_NOT_FOUND");
  expect((await store.transfer(owner, colleague.email)).body).toMatchObject({ owner_email: colleague.email });
  expect(await store.roles(colleague)).toEqual({ [colleague.email]: "owner", [owner.email]: "admin" });
  expect((await store.send("team_list", colleague)).body.organization).toMatchObject({ slug: agency.slug });
  expect(await editorRole(colleague, domain)).toBe("owner");
});
