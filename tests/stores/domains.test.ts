import { describe, expect, test } from "vitest";
import { createKey, withKey } from "../support/api-keys.ts";
import { call } from "../support/call.ts";
import { kustomizer } from "../support/cli.ts";
import { openApp } from "../support/embedded.ts";
import { insertLegacyShop } from "../support/legacy.ts";
import { saveTitle } from "../support/partners.ts";
import { shopify } from "../support/stack.ts";
import { actionsOn, behindLock, editorRole, FORBIDDEN, outcome, storeTeam } from "../support/teams.ts";
import { uniqueDomain, uniqueShop } from "../support/unique.ts";

const UNKNOWN = "STORE_NOT_FOUND";
const add = (team, alias: string, by = team.owner) => team.send("store_domain_add", by, { alias });
const remove = (team, alias: string, by = team.owner) => team.send("store_domain_remove", by, { alias });
const entriesIn = (...teams) => Promise.all(teams.map(async ({ shop }) => (await shopify.metaobjects(shop)).length));

describe("a primary domain", () => {
  test.each([false, true])("it follows Shopify to another shop (the first was redacted: %s)", async (isRedacted) => {
    const primaryDomain = uniqueDomain();
    const first = await storeTeam({ shop: { primaryDomain } });
    const { owner } = first;
    await shopify.updateShop(first.shop, { primaryDomain: first.shop.domain });
    if (isRedacted) {
      await shopify.uninstall(first.shop);
      await shopify.sendWebhook(first.shop, "shop/redact");
    }

    const second = await storeTeam({ owner, shop: { primaryDomain } });
    expect(await outcome(saveTitle(primaryDomain, "Hello", { user: owner }))).toBe("200");
    expect(await entriesIn(first, second)).toEqual([0, 1]);
    expect(await actionsOn(first.shop.domain)).toContain("domain.moved_away");
    expect(await actionsOn(second.domain)).toContain("domain.moved_here");
  });

  test("a new one is known once the app is opened", async () => {
    const [{ shop, owner }, primaryDomain] = [await storeTeam(), uniqueDomain()];
    await shopify.updateShop(shop, { primaryDomain });
    expect(await editorRole(owner, primaryDomain)).toBe(UNKNOWN);
    await openApp(shop);
    expect(await editorRole(owner, primaryDomain)).toBe("owner");
  });

  test("a disconnected store's no longer stands in the way", async () => {
    const primaryDomain = uniqueDomain();
    const [team, other] = [await storeTeam({ shop: { primaryDomain } }), await storeTeam()];
    await team.send("store_disconnect", team.owner);
    expect(await outcome(add(other, primaryDomain))).toBe("200");
    expect((await remove(team, primaryDomain)).body.added_domains).toEqual([]);
  });

  test("two shops can swap theirs, and be checked at the same moment", async () => {
    const names = [uniqueDomain(), uniqueDomain()];
    const teams = await Promise.all(names.map((primaryDomain) => storeTeam({ shop: { primaryDomain } })));
    for (const { shop } of teams) await openApp(shop);
    for (const [index, { shop }] of teams.entries())
      await shopify.updateShop(shop, { primaryDomain: names[1 - index] });
    const locks = "select internal.lock_domains($1)";
    const opens = teams.map(
      ({ shop }) =>
        () =>
          openApp(shop),
    );
    expect(await behindLock(locks, [names], opens)).toEqual(["200", "200"]);
    for (const [index, { owner, domain }] of teams.entries()) {
      expect((await call("kustomizer_auth", { domain: names[1 - index] }, { user: owner })).body.domain).toBe(domain);
    }
  });

  test("it can be neither removed nor added to another store", async () => {
    const primaryDomain = uniqueDomain();
    const [team, other] = [await storeTeam({ shop: { primaryDomain } }), await storeTeam()];
    expect(await outcome(remove(team, primaryDomain))).toBe("422 VALIDATION_ERROR");
    expect(await outcome(add(other, primaryDomain))).toBe("409 SHOP_ALREADY_CONNECTED");
  });
});

describe("an added name", () => {
  test.each([
    ["http://localhost:4200/", "localhost"],
    [" HTTPS://www.Headless.example/shop ", "headless.example"],
    ["bücher.example", "xn--bcher-kva.example"],
  ])("%s works for each store's own callers, until it is removed", async (typed, name) => {
    const teams = [await storeTeam(), await storeTeam()];
    for (const team of teams) expect((await add(team, typed)).body.added_domains).toEqual([name]);
    const [first, second] = teams;

    expect(await outcome(saveTitle(typed, "Hello", withKey((await createKey(second)).text)))).toBe("200");
    expect(await entriesIn(first, second)).toEqual([0, 1]);
    expect((await call("kustomizer_auth", { domain: typed }, { user: first.owner })).body.domain).toBe(first.domain);

    expect((await remove(first, typed)).body.added_domains).toEqual([]);
    expect([await editorRole(first.owner, typed), await editorRole(second.owner, typed)]).toEqual([UNKNOWN, "owner"]);
  });

  test("one that fits two of a caller's stores is refused, and both are named", async () => {
    const first = await storeTeam();
    const [second, name] = [await storeTeam({ owner: first.owner }), uniqueDomain()];
    for (const team of [first, second]) await add(team, name);
    const { body } = await saveTitle(name, "Hello", { user: first.owner });
    expect(body).toMatchObject({
      reason: "DOMAIN_AMBIGUOUS",
      details: { stores: [first.domain, second.domain].sort() },
    });
    expect(await entriesIn(first, second)).toEqual([0, 0]);
  });

  test("it gives way to the shop that proves it", async () => {
    const [squatter, primaryDomain] = [await storeTeam(), uniqueDomain()];
    await add(squatter, primaryDomain);
    const { owner } = await storeTeam({ shop: { primaryDomain } });
    expect([await editorRole(owner, primaryDomain), await editorRole(squatter.owner, primaryDomain)]).toEqual([
      "owner",
      UNKNOWN,
    ]);
  });

  test("readers change none, nobody adds a myshopify name, and a store has 20 at most", async () => {
    const team = await storeTeam();
    const [reader, admin, name] = [await team.join("reader"), await team.join("admin"), uniqueDomain()];
    expect(await outcome(add(team, uniqueShop()))).toBe("422 VALIDATION_ERROR");
    expect(await outcome(add(team, name, reader))).toBe(FORBIDDEN);
    expect(await outcome(add(team, name, admin))).toBe("200");
    expect(await outcome(remove(team, name, reader))).toBe(FORBIDDEN);

    const outcomes = await Promise.all(Array.from({ length: 21 }, () => outcome(add(team, uniqueDomain()))));
    expect(outcomes.sort()).toEqual([...Array(19).fill("200"), ...Array(2).fill("409 MAX_DOMAINS_REACHED")]);
    expect(await outcome(add(team, name))).toBe("200");
  });
});

test("a name that only a legacy row lists is an added one like any other", async () => {
  const team = await storeTeam();
  const { owner, domain } = team;
  const [other, first, second] = [await storeTeam({ owner }), uniqueDomain(), `ü${uniqueDomain()}`];
  await insertLegacyShop({ shopifyDomain: domain, ownerEmail: owner.email, allowedDomains: [first, second] });
  await add(other, first);
  expect([await editorRole(owner, first), await editorRole(owner, second)]).toEqual(["DOMAIN_AMBIGUOUS", "owner"]);

  await remove(team, first);
  expect((await call("kustomizer_auth", { domain: first }, { user: owner })).body.domain).toBe(other.domain);
  await kustomizer(["store", "transfer", domain, owner.email, "--remove-team", "--yes"]);
  expect(await editorRole(owner, second)).toBe(UNKNOWN);
});

test("a bare name is a myshopify name", async () => {
  const { owner, domain } = await storeTeam();
  expect(await editorRole(owner, domain.replace(".myshopify.com", ""))).toBe("owner");
});
