import { expect, test } from "vitest";
import { createUser, deleteAccount } from "../support/accounts.ts";
import { createKey } from "../support/api-keys.ts";
import { call } from "../support/call.ts";
import { kustomizer } from "../support/cli.ts";
import { insertLegacyShop } from "../support/legacy.ts";
import { readWith, startPartner } from "../support/partners.ts";
import { sql } from "../support/stack.ts";
import { connectedStore } from "../support/stores.ts";
import { editorRole, organizationTeam, storeTeam } from "../support/teams.ts";
import { uniqueDomain, uniqueEmail, uniqueName, uniqueShop } from "../support/unique.ts";

function operatorActions(domain: string) {
  return sql`
    select action, details from store_activity
    where actor_kind = 'operator' and store_id = (select store_id from store_domains where domain = ${domain})
    order by id`;
}

test("store show finds a store by any spelling, and prints no token or control character", async () => {
  const { domain, shop, owner, tokens } = await connectedStore();
  await sql`update stores set name = ${"Brand\u001b[2J"} where domain = ${domain}`;
  const { code, stdout } = await kustomizer(["store", "show", ` HTTPS://${shop.domain.toUpperCase()}/admin `]);
  expect(code).toBe(0);
  expect(stdout).toMatch(new RegExp(`Owner +${owner.email}`));
  expect(stdout).toMatch(/Shopify +connected/);
  expect(stdout).not.toContain(tokens.access_token);
  expect(stdout).not.toContain("\u001b");
});

test("an unknown store exits with 1, and a malformed argument with 2", async () => {
  const unknown = await kustomizer(["store", "show", uniqueShop(), "--json"]);
  expect(unknown).toMatchObject({ code: 1, json: { ok: false, reason: "STORE_NOT_FOUND" } });
  const malformed = await kustomizer(["store", "transfer", "brand.example", "nobody"]);
  expect(malformed).toMatchObject({ code: 2, stdout: "", stderr: "email must be an email address.\n" });
  expect((await kustomizer(["store", "show"])).code).toBe(2);
});

test("store transfer asks first, and leaves the old owner as an admin", async () => {
  const [{ domain, owner }, heir] = await Promise.all([connectedStore(), createUser()]);
  const args = ["store", "transfer", domain, heir.email.toUpperCase()];
  expect(await kustomizer(args)).toMatchObject({ code: 2, stderr: expect.stringContaining("--yes") });
  expect(await kustomizer(args, { input: "n\n" })).toMatchObject({ code: 1 });
  expect(await operatorActions(domain)).toEqual([]);

  expect(await kustomizer(args, { input: "y\n" })).toMatchObject({ code: 0 });
  expect(await kustomizer([...args, "--yes"])).toMatchObject({ code: 0 });
  expect((await call("store_get", { domain }, { user: heir })).body.store.role).toBe("owner");
  expect((await call("store_get", { domain }, { user: owner })).body.store.role).toBe("admin");
  expect(await operatorActions(domain)).toEqual([
    { action: "store.transferred", details: { from: owner.email, to: heir.email } },
  ]);
});

test("store set-domain keeps the old name working, and never takes another shop's", async () => {
  const [{ domain, owner }, other] = await Promise.all([connectedStore(), connectedStore()]);
  const legacyDomain = `${uniqueName("légacy")}.example`;
  await insertLegacyShop({ shopifyDomain: uniqueShop(), ownerEmail: null, allowedDomains: [legacyDomain] });
  for (const taken of [other.domain, legacyDomain, uniqueShop()]) {
    const refused = await kustomizer(["store", "set-domain", domain, taken, "--yes"]);
    expect(refused).toMatchObject({ code: 1, stderr: expect.stringContaining("is the name of another shop") });
  }

  const fresh = uniqueDomain();
  const { json } = await kustomizer(["store", "set-domain", domain, `https://www.${fresh}/`, "--yes", "--json"]);
  expect(json.store.domain).toBe(fresh);
  expect((await call("kustomizer_auth", { domain }, { user: owner })).body.domain).toBe(fresh);
  expect(await operatorActions(fresh)).toHaveLength(1);
});

test("license set changes only what it is given, and the editor sees it at once", async () => {
  const { domain, owner } = await connectedStore();
  const set = async (...args: string[]) => (await kustomizer(["license", "set", owner.email, "--json", ...args])).json;

  expect(await set("--expires", "2020-02-29")).toMatchObject({ license: { active: false }, stores: [domain] });
  expect(await set("--tier", "Growth")).toMatchObject({ license: { active: false, tier: "growth" } });
  expect((await call("kustomizer_auth", { domain }, { user: owner })).body.reason).toBe("LICENSE_EXPIRED");
  await set("--expires", "never");
  const { body } = await call("kustomizer_auth", { domain }, { user: owner });
  expect(body.license).toEqual({ active: true, tier: "growth", expiresAt: null });
  expect(await set("--expires", "2027-02-30")).toMatchObject({ ok: false, reason: "USAGE" });
});

test("a licence set before its owner has a store is the one that their store gets", async () => {
  const email = uniqueEmail();
  expect((await kustomizer(["license", "set", email, "--tier", "enterprise"])).stdout).toContain("owns no store yet");
  const { domain, owner } = await connectedStore({ owner: await createUser({ email }) });
  expect((await call("kustomizer_auth", { domain }, { user: owner })).body.license.tier).toBe("enterprise");
});

test("store transfer --remove-team leaves the new owner alone on the store", async () => {
  const [team, heir] = [await storeTeam(), await createUser()];
  await team.join("admin");
  const key = await createKey(team);
  expect(await kustomizer(["store", "transfer", team.domain, heir.email, "--remove-team", "--yes"])).toMatchObject({
    code: 0,
  });
  expect(await team.roles(heir)).toEqual({ [heir.email]: "owner" });
  expect((await readWith(key.text, team.domain)).status).toBe(401);
});

test("store list finds stores by their owner or part of a name, a page at a time", async () => {
  const owner = await createUser();
  const stores = await Promise.all([1, 2, 3].map(() => connectedStore({ owner })));
  const domains = stores.map(({ domain }) => domain).sort();
  const list = async (...args: string[]) => (await kustomizer(["store", "list", "--json", ...args])).json;
  const page = (wanted: string[], next: string | null) => ({
    stores: wanted.map((domain) => ({ domain })),
    next_after: next,
  });

  const byOwner = ["--search", owner.email.toUpperCase(), "--limit", "2"];
  expect(await list(...byOwner)).toMatchObject(page(domains.slice(0, 2), domains[1]));
  expect(await list(...byOwner, "--after", domains[1])).toMatchObject(page(domains.slice(2), null));
  expect(await list("--search", domains[0].slice(2, 15))).toMatchObject(page([domains[0]], null));
  expect(await list("--search", "shop-%_")).toMatchObject(page([], null));
  expect((await kustomizer(["store", "list", ...byOwner])).stdout).toContain(`--after ${domains[1]}`);
});

test("store list finds a store by its primary or an added domain, however that is pasted", async () => {
  const [primaryDomain, alias] = [uniqueDomain(), `bücher-${uniqueDomain()}`];
  const { owner, domain } = await connectedStore({ domain: uniqueDomain(), shop: { primaryDomain } });
  await call("store_domain_add", { domain, alias }, { user: owner });
  for (const search of [primaryDomain, `https://www.${primaryDomain}/pages/about`, alias]) {
    const { json } = await kustomizer(["store", "list", "--json", "--search", search]);
    expect(json.stores, search).toMatchObject([{ domain }]);
  }
});

test("store delete asks first, tells the partners, and frees the store's names", async () => {
  const domain = uniqueDomain();
  const [store, partner] = await Promise.all([connectedStore({ domain }), startPartner()]);
  await partner.decide(store, "connect");
  const key = await createKey(store);
  expect(await kustomizer(["store", "delete", domain], { input: "n\n" })).toMatchObject({ code: 1 });
  expect(await editorRole(store.owner, domain)).toBe("owner");

  expect(await kustomizer(["store", "delete", domain, "--yes"])).toMatchObject({ code: 0 });
  expect(await editorRole(store.owner, store.shop.domain)).toBe("STORE_NOT_FOUND");
  expect((await readWith(key.text, domain)).status).toBe(401);
  expect(partner.events()).toContain("disconnect");
  expect((await connectedStore({ domain })).domain).toBe(domain);
});

test("organization transfer settles one whose owner's account was deleted", async () => {
  const [team, heir] = [await organizationTeam(), await createUser()];
  const admin = await team.join("admin");
  await deleteAccount(team.owner);
  expect(await kustomizer(["organization", "transfer", team.slug, heir.email, "--yes"])).toMatchObject({ code: 0 });
  expect(await team.roles(heir)).toEqual({ [heir.email]: "owner", [admin.email]: "admin" });
  const unknown = await kustomizer(["organization", "transfer", uniqueName("agency"), heir.email, "--yes", "--json"]);
  expect(unknown).toMatchObject({ code: 1, json: { reason: "ORGANIZATION_NOT_FOUND" } });
});
