import { expect, test } from "vitest";
import { createUser } from "../support/accounts.ts";
import { call } from "../support/call.ts";
import { kustomizer } from "../support/cli.ts";
import { insertLegacyShop } from "../support/legacy.ts";
import { sql } from "../support/stack.ts";
import { connectedStore } from "../support/stores.ts";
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
