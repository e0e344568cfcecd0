import { describe, expect, test } from "vitest";
import * as catalog from "../../../supabase/functions/_shared/api/catalog.ts";
import { ban, createUser, mailTo } from "../../support/accounts.ts";
import { call } from "../../support/call.ts";
import { asStaff, newShop, openApp } from "../../support/embedded.ts";
import { startPartner } from "../../support/partners.ts";
import { shopify, sql } from "../../support/stack.ts";
import { FORBIDDEN, organizationTeam, outcome, storeTeam } from "../../support/teams.ts";
import { uniqueEmail } from "../../support/unique.ts";

/** A store that its account owner installed in the admin, where nobody has an account. */
async function installedShop(staff = []) {
  const email = uniqueEmail("owner");
  const shop = await newShop({ email, staff });
  await openApp(shop);
  const as =
    (user?: string) =>
    async (name: string, body = {}) =>
      call(name, { domain: shop.domain, ...body }, await asStaff(shop, { user }));
  return { shop, email, domain: shop.domain, owner: as(), as };
}

const SOMEONE = { email: "someone@brand.example" };
const KEY = { id: crypto.randomUUID() };
/** A valid body for each function about one store, beside its domain. */
const BODIES = {
  access_change_get: { operation: "remove_store_user", ...SOMEONE },
  invite_store_user: { ...SOMEONE, role: "reader" },
  owner_shopify_credentials_upsert: { shop: "brand", access_token: "token" },
  remove_store_user: SOMEONE,
  store_activity_list: {},
  store_api_key_create: { name: "Key", access: "read_only" },
  store_api_key_list: {},
  store_api_key_rename: { ...KEY, name: "Key" },
  store_api_key_revoke: KEY,
  store_credits_get: {},
  store_disconnect: {},
  store_domain_add: { alias: "localhost" },
  store_domain_remove: { alias: "localhost" },
  store_get: {},
  store_partner_decide: { partner_id: "app", decision: "approve" },
  store_partner_list: {},
  store_rename: { name: "Name" },
  team_list: {},
  team_ownership_transfer: SOMEONE,
  team_role_set: { ...SOMEONE, role: "admin" },
};

test("every function that a user calls about one store takes an ID token, and is listed here", () => {
  const aboutAStore = Object.values(catalog).filter(
    ({ name, credentials }) =>
      credentials.includes("user") &&
      !/^(kustomizer|account|invitation|sync|store_claim|owner_store)|organization/.test(name),
  );
  expect(aboutAStore.map(({ name }) => name).sort()).toEqual(Object.keys(BODIES));
  expect(aboutAStore.filter(({ credentials }) => !credentials.includes("idToken"))).toEqual([]);
});

test("an owner with no account manages the store, and the log says that it was Shopify staff", async () => {
  const { shop, email, domain, owner } = await installedShop();
  const partner = await startPartner();
  await partner.example.connect(domain);
  expect((await owner("owner_store_connections_get")).body.connections).toMatchObject([
    { domain, role: "owner", partner_requests: 1 },
  ]);
  const { key } = (await owner("store_api_key_create", BODIES.store_api_key_create)).body;
  const { access_token } = await shopify.issueToken(shop, { kind: "custom-app" });
  const steps = {
    store_rename: { name: "Atelier" },
    store_domain_add: { alias: "localhost" },
    store_domain_remove: { alias: "localhost" },
    store_api_key_rename: { id: key.id, name: "Other" },
    store_api_key_revoke: { id: key.id },
    store_partner_decide: { partner_id: partner.id, decision: "approve" },
    invite_store_user: BODIES.invite_store_user,
    team_role_set: BODIES.team_role_set,
    remove_store_user: SOMEONE,
    owner_shopify_credentials_upsert: { shop: domain, access_token },
    store_disconnect: {},
  };
  for (const [name, body] of Object.entries(steps)) expect(await outcome(owner(name, body)), name).toBe("200");
  for (const name of ["store_get", "store_credits_get", "store_partner_list", "team_list"]) {
    expect(await outcome(owner(name)), name).toBe("200");
  }
  const { activity } = (await owner("store_activity_list", { limit: Object.keys(steps).length })).body;
  expect(new Set(activity.map(({ actor_kind, actor }) => `${actor_kind} ${actor}`))).toEqual(
    new Set([`staff ${email}`]),
  );
});

describe("an ID token opens only its own shop's store", () => {
  test("although its person owns another", async () => {
    const { email, owner, domain } = await installedShop();
    const other = await storeTeam({ owner: await createUser({ email }) });
    for (const [name, body] of Object.entries(BODIES)) {
      expect(await outcome(owner(name, { ...body, domain: other.domain })), name).toBe("404 STORE_NOT_FOUND");
    }
    for (const body of [{}, { domains: [other.domain, domain] }]) {
      expect((await owner("owner_store_connections_get", body)).body.connections).toMatchObject([{ domain }]);
    }
  });

  test("and no organization or account of theirs", async () => {
    const { email, owner, domain } = await installedShop();
    const agency = await organizationTeam({ owner: await createUser({ email }) });
    await agency.addStore(agency.owner, domain);
    const member = await agency.join("reader");
    const body = { domain: null, organization: agency.slug, email: member.email, role: "admin" };
    for (const name of ["team_list", "team_role_set", "team_ownership_transfer"]) {
      expect(await outcome(owner(name, body)), name).toBe("404 ORGANIZATION_NOT_FOUND");
    }
    for (const name of ["organization_get", "invite_organization_user", "account_get", "account_delete"]) {
      expect(await outcome(owner(name, body)), name).toBe("401 AUTHENTICATION_REQUIRED");
    }
  });

  test("and no invitation to anywhere else", async () => {
    const { email, owner } = await installedShop();
    for (const team of [await storeTeam(), await organizationTeam()]) {
      const { token, invitation } = (await team.invite(team.owner, email)).body;
      expect(await outcome(owner("invitation_get", { token }))).toBe("403 INVITATION_FOR_ANOTHER_EMAIL");
      expect(await outcome(owner("invitation_accept", { token }))).toBe("403 INVITATION_FOR_ANOTHER_EMAIL");
      expect(await outcome(owner("invitation_accept", { id: invitation.id }))).toBe("404 INVITATION_NOT_FOUND");
    }
    expect((await owner("invitation_list")).body.invitations).toEqual([]);
  });
});

test("staff with no role are refused everywhere, and told how to get one", async () => {
  const email = uniqueEmail("staff");
  const { as } = await installedShop([{ email }]);
  for (const [name, body] of Object.entries(BODIES)) {
    expect((await as(email)(name, body)).body, name).toMatchObject({
      reason: "STORE_NOT_FOUND",
      message: expect.stringContaining("Ask its owner for an invitation"),
    });
  }
  expect((await as(email)("owner_store_connections_get")).body.connections).toEqual([]);
});

test("invited staff accept inside the admin, get that role and no more, and lose it to a ban", async () => {
  const email = uniqueEmail("staff");
  const { as, owner, domain, email: ownersEmail } = await installedShop([{ email }]);
  const { invitation, mail } = (await owner("invite_store_user", { email, role: "reader" })).body;
  expect(mail).toBe("sent");
  expect((await mailTo(email))[0].text).toContain(`Account Owner (${ownersEmail}) has invited you`);

  const staff = as(email);
  expect(await outcome(staff("team_list"))).toBe("403 MEMBER_NOT_ACTIVE");
  expect((await staff("invitation_list")).body.invitations).toMatchObject([
    { id: invitation.id, shopify_domain: domain, role: "reader", invited_by_name: "Account Owner" },
  ]);
  expect(await outcome(staff("invitation_accept", { id: invitation.id }))).toBe("200");
  expect(await outcome(staff("team_list"))).toBe("200");
  for (const name of ["store_rename", "store_api_key_create", "invite_store_user", "store_partner_decide"]) {
    expect(await outcome(staff(name, BODIES[name])), name).toBe(FORBIDDEN);
  }

  await ban(await createUser({ email }));
  expect(await outcome(staff("team_list"))).toBe("403 MEMBER_NOT_ACTIVE");
});

test("staff whom we cannot name, or whose address Shopify has not verified, accept nobody's invitation", async () => {
  const [stranger, unverified] = [uniqueEmail("stranger"), uniqueEmail("unverified")];
  const { as, owner } = await installedShop([{ email: stranger }, { email: unverified, emailVerified: false }]);
  const { token, invitation } = (await owner("invite_store_user", { email: unverified, role: "admin" })).body;
  for (const staff of [as(stranger), as(unverified)]) {
    expect((await staff("invitation_list")).body.invitations).toEqual([]);
    expect(await outcome(staff("invitation_accept", { token }))).toBe("403 INVITATION_FOR_ANOTHER_EMAIL");
    expect(await outcome(staff("invitation_accept", { id: invitation.id }))).toBe("404 INVITATION_NOT_FOUND");
  }
});

test("a change by staff who must be identified again is made once", async () => {
  const { owner, domain } = await installedShop();
  await sql`delete from internal.shopify_staff where shopify_domain = ${domain}`;
  expect(await outcome(owner("store_api_key_create", { name: "Once", access: "read_only" }))).toBe("200");
  expect((await owner("store_api_key_list")).body.keys.filter(({ name }) => name === "Once")).toHaveLength(1);
});

test("a staff account that has passed to another address does not accept its former holder's invitation", async () => {
  const email = uniqueEmail("staff");
  const { as, owner, domain } = await installedShop([{ email }]);
  await owner("invite_store_user", { email, role: "reader" });
  await as(email)("invitation_list");
  await owner("remove_store_user", { email });
  await sql`update internal.shopify_staff set email = ${uniqueEmail("next")} where shopify_domain = ${domain} and email = ${email}`;

  const { invitation } = (await owner("invite_store_user", { email, role: "admin" })).body;
  expect((await as(email)("invitation_list")).body.invitations).toEqual([]);
  expect(await outcome(as(email)("invitation_accept", { id: invitation.id }))).toBe("404 INVITATION_NOT_FOUND");
});

test.each(["whole", "pruned"])(
  "with the log %s, a redaction erases those who owned the store from the admin alone, and other staff's names",
  async (log) => {
    const [heir, colleague] = [uniqueEmail("heir"), uniqueEmail("colleague")];
    const { shop, email: founder, as, owner, domain } = await installedShop([{ email: heir }, { email: colleague }]);
    for (const email of [heir, colleague]) {
      const { id } = (await owner("invite_store_user", { email, role: "admin" })).body.invitation;
      await as(email)("invitation_accept", { id });
      await openApp(shop, email);
    }
    const partner = await startPartner();
    expect(
      (await as(colleague)("store_partner_decide", { partner_id: partner.id, decision: "connect" })).body.status,
    ).toBe("active");
    await owner("team_ownership_transfer", { email: heir });
    const nameOfColleague = async () => (await sql`select name from users where email = ${colleague}`)[0].name;
    expect(await nameOfColleague()).toBe("Staff Member");
    if (log === "pruned") {
      await sql(`set local kustomizer.prune_activity_before = 'infinity';
      delete from store_activity where store_id = internal.proven_store('${domain}')`);
    }

    await shopify.uninstall(shop);
    await shopify.sendWebhook(shop, "shop/redact");
    expect([await tablesWith(founder), await tablesWith(heir)]).toEqual([[], []]);
    expect(await nameOfColleague()).toBeNull();
    expect(
      await sql`select action from store_activity where actor = ${colleague} and store_id = internal.proven_store(${domain})`,
    ).toEqual([]);
  },
);

async function tablesWith(text: string) {
  const tables = await sql`
    select format('%I.%I', schemaname, tablename)::regclass::text as name from pg_tables
    where schemaname in ('public', 'internal', 'auth')`;
  const searches = tables.map(
    ({ name }) => `select '${name}' as name from ${name} as each where strpos(lower(each::text), lower($1)) > 0`,
  );
  return (await sql(searches.join(" union "), [text])).map(({ name }) => name);
}

test("a redaction leaves no table with the address or the name of an owner who worked only in the admin", async () => {
  const { shop, email, owner, domain } = await installedShop();
  const partner = await startPartner();
  await owner("store_partner_decide", { partner_id: partner.id, decision: "connect" });
  await owner("invite_store_user", { email: uniqueEmail(), role: "admin" });
  await owner("store_api_key_create", { name: "Editor", access: "read_only" });
  await owner("kustomizer_shopify_metaobject_upsert", {
    handle: { type: "$app:page", handle: "home" },
    fields: [{ key: "title", value: "Hello" }],
  });
  expect(await tablesWith(email)).toEqual(expect.arrayContaining(["users", "store_users", "internal.shopify_staff"]));

  await shopify.uninstall(shop);
  await shopify.sendWebhook(shop, "shop/redact");
  expect(await tablesWith(email)).toEqual([]);
  expect(
    await sql`select from store_users join stores on id = store_id where domain = ${domain} and inviter_id is not null`,
  ).toEqual([]);
});
