import { describe, expect, test } from "vitest";
import { createUser, deleteAccount, mailTo } from "../support/accounts.ts";
import { createKey, withKey } from "../support/api-keys.ts";
import { call } from "../support/call.ts";
import { kustomizer } from "../support/cli.ts";
import { asStaff, newShop, openApp } from "../support/embedded.ts";
import { insertLegacyShop } from "../support/legacy.ts";
import { claimRoute, installOverOAuth } from "../support/oauth.ts";
import { readWith, save, saveTitle, startPartner } from "../support/partners.ts";
import { shopify, sql } from "../support/stack.ts";
import { finalize } from "../support/stores.ts";
import { actionsOn, editorRole, organizationTeam, outcome, storeTeam } from "../support/teams.ts";
import { uniqueDomain, uniqueEmail } from "../support/unique.ts";

const HELD = "409 OWNERSHIP_UNCONFIRMED";
const takeOver = async (shop, keep_team: boolean, user?: string) =>
  outcome(call("store_take_over", { keep_team }, await asStaff(shop, { user })));
const claimOf = async (shop) => (await installOverOAuth(shop.domain)).claimCookie?.split("=")[1];

/** A store with a team, whose shop has been uninstalled and sold. */
async function soldStore({ isRedacted = true } = {}) {
  const [seller, buyer] = [await createUser(), await createUser()];
  const team = await storeTeam({ owner: seller, shop: { email: seller.email } });
  const admin = await team.join("admin");
  await shopify.uninstall(team.shop);
  if (isRedacted) await shopify.sendWebhook(team.shop, "shop/redact");
  await shopify.updateShop(team.shop, { email: buyer.email });
  const sellersTeam = () => Promise.all([seller, admin].map((user) => save(team.domain, { user })));
  return { ...team, seller, buyer, sellersTeam };
}

describe.each([true, false])("a sold shop is installed again (redacted first: %s)", (isRedacted) => {
  test("in the admin, it is held until the buyer takes it", async () => {
    const { shop, domain, seller, buyer, sellersTeam } = await soldStore({ isRedacted });
    expect((await openApp(shop)).body).toMatchObject({ held: true, can_take_over: true, role: null });
    expect(await sellersTeam()).toEqual([HELD, HELD]);
    expect(await shopify.metaobjects(shop)).toEqual([]);

    expect(await takeOver(shop, false)).toBe("200");
    expect(await save(domain, { user: buyer })).toBe("200");
    expect(await sellersTeam()).toEqual(Array(2).fill("403 MEMBER_NOT_ACTIVE"));
    await expect.poll(async () => (await mailTo(seller.email))[0].text).toContain("no longer have access");
  });

  test("by OAuth, the buyer gets a claim, and must say whether the team stays", async () => {
    const { shop, buyer: user, seller, sellersTeam, roles } = await soldStore({ isRedacted });
    const { claimCookie: cookie } = await installOverOAuth(shop.domain);
    expect(await sellersTeam()).toEqual([HELD, HELD]);
    expect((await claimRoute("GET", { user, cookie })).body.claim).toMatchObject({ held: true, needs_keep_team: true });
    expect((await claimRoute("POST", { user, cookie })).body.reason).toBe("OWNERSHIP_UNCONFIRMED");

    const claim_token = cookie.split("=")[1];
    expect(await outcome(call("store_claim", { claim_token, keep_team: true }, { user }))).toBe("200");
    expect(await roles(user)).toMatchObject({ [user.email]: "owner", [seller.email]: "admin" });
    expect(await sellersTeam()).toEqual(["200", "200"]);
  });
});

test.each([
  [
    "redeems the claim",
    ({ seller: user }, claim_token) => call("store_claim", { claim_token, keep_team: false }, { user }),
  ],
  [
    "is named by finalize",
    async ({ shop, seller }) =>
      finalize({ shop: shop.domain, ...(await shopify.issueToken(shop)), owner_email: seller.email }),
  ],
  [
    "pastes a token",
    async ({ shop, domain, seller: user }) => {
      const { access_token } = await shopify.issueToken(shop, { kind: "custom-app" });
      await call("owner_shopify_credentials_upsert", { domain, shopify_domain: shop.domain, access_token }, { user });
    },
  ],
  ["is named by an operator", ({ domain, seller }) => kustomizer(["store", "transfer", domain, seller.email, "--yes"])],
])("a hold ends, and nothing else changes, when the owner %s", async (_, confirm) => {
  const store = await soldStore();
  const claim = await claimOf(store.shop);
  expect(await store.sellersTeam()).toEqual([HELD, HELD]);
  await confirm(store, claim);
  expect(await store.sellersTeam()).toEqual(["200", "200"]);
  expect(await outcome(call("store_claim", { claim_token: claim, keep_team: false }, { user: store.buyer }))).toBe(
    "404 CLAIM_NOT_FOUND",
  );

  await shopify.uninstall(store.shop);
  expect(await claimOf(store.shop)).toBeUndefined();
});

test("a second install does not end a hold", async () => {
  const { shop, sellersTeam } = await soldStore();
  await openApp(shop);
  await shopify.uninstall(shop);
  await openApp(shop);
  expect(await sellersTeam()).toEqual([HELD, HELD]);
});

test("the same owner's reinstall holds nothing, even after a redaction", async () => {
  const { shop, seller, sellersTeam } = await soldStore();
  await shopify.updateShop(shop, { email: seller.email });
  expect(await claimOf(shop)).toBeUndefined();
  expect(await sellersTeam()).toEqual(["200", "200"]);
});

test("taking a store without its team ends its keys, partners, invitations, added domains and organization", async () => {
  const team = await storeTeam();
  const { owner, domain, shop } = team;
  const [partner, agency, added] = [await startPartner(), await organizationTeam({ owner }), uniqueDomain()];
  const colleague = await agency.join("admin");
  await agency.addStore(owner, domain);
  await partner.decide(team, "connect");
  const [token, key] = [partner.tokenFor(team), await createKey(team)];
  await team.send("store_domain_add", owner, { alias: added });
  await team.invite(owner, uniqueEmail());
  expect([(await readWith(token, added)).status, await editorRole(colleague, domain)]).toEqual([200, "admin"]);

  expect(await takeOver(shop, false)).toBe("200");
  const buyer = await createUser({ email: shop.email });
  expect(await team.roles(buyer)).toEqual({ [buyer.email]: "owner" });
  expect([await editorRole(colleague, domain), await editorRole(buyer, added)]).toEqual([
    "STORE_NOT_FOUND",
    "STORE_NOT_FOUND",
  ]);
  for (const each of [token, key.text]) expect((await readWith(each, domain)).status).toBe(401);
  await expect.poll(partner.events).toContain("disconnect");
  expect(await actionsOn(domain)).toContain("store.taken_over");
});

test("only the shop's account owner, with a verified address, can take a store", async () => {
  const email = uniqueEmail("staff");
  const team = await storeTeam({ shop: { staff: [{ email }], ownerEmailVerified: false } });
  await team.join("admin", await createUser({ email }));
  expect((await openApp(team.shop, email)).body.can_take_over).toBeUndefined();
  expect(await takeOver(team.shop, true, email)).toBe("403 INSUFFICIENT_PERMISSIONS");
  expect(await takeOver(team.shop, true)).toBe("403 EMAIL_NOT_CONFIRMED");
  expect(await editorRole(team.owner, team.domain)).toBe("owner");
});

test("someone whom we remember as the account owner is asked about afresh", async () => {
  const email = uniqueEmail("seller");
  const { shop } = await storeTeam({ shop: { staff: [{ email }] } });
  await openApp(shop, email);
  await sql`update internal.shopify_staff set account_owner = true where email = ${email}`;
  expect(await takeOver(shop, false, email)).toBe("403 INSUFFICIENT_PERMISSIONS");
});

test("nobody inherits an ownerless team unasked", async () => {
  const team = await storeTeam();
  const admin = await team.join("admin");
  await deleteAccount(team.owner);
  expect((await saveTitle(team.domain, "Hello", { user: admin })).body.message).toContain("has no owner");
  expect((await openApp(team.shop)).body).toMatchObject({ role: null, can_take_over: true });
  expect(await takeOver(team.shop, true)).toBe("200");
  expect(await team.roles(admin)).toEqual({ [team.shop.email]: "owner", [admin.email]: "admin" });
});

test("a legacy owner who appears after an unowned install is not displaced in silence", async () => {
  const shop = await newShop();
  await installOverOAuth(shop.domain);
  await insertLegacyShop({ shopifyDomain: shop.domain, ownerEmail: uniqueEmail() });
  expect((await openApp(shop)).body).toMatchObject({ role: null, can_take_over: true });
});

test("only the owner undoes Disconnect by opening the app", async () => {
  const [email, owner] = [uniqueEmail("staff"), await createUser()];
  const team = await storeTeam({ owner, shop: { email: owner.email, staff: [{ email }] } });
  const key = withKey((await createKey(team)).text);
  expect(await outcome(team.send("store_disconnect", owner))).toBe("200");
  expect((await openApp(team.shop, email)).body.connected).toBe(false);
  expect(await save(team.domain, key)).toMatch(/SHOPIFY_CREDENTIALS_NOT_FOUND/);
  expect((await openApp(team.shop)).body.connected).toBe(true);
});

describe("redaction and an owner whom we know only from Shopify", () => {
  async function redact(shop) {
    await shopify.uninstall(shop);
    await shopify.sendWebhook(shop, "shop/redact");
  }
  async function tablesThatName(email: string) {
    const tables = await sql`
      select format('%I.%I', schemaname, tablename) as name from pg_tables where schemaname in ('public', 'internal')`;
    const query = tables.map(
      ({ name }) => `select '${name}' as name from ${name} as row where strpos(row::text, $1) > 0`,
    );
    return (await sql(query.join(" union "), [email])).map(({ name }) => name);
  }

  test("no table keeps their address", async () => {
    const shop = await newShop();
    await openApp(shop);
    await saveTitle(shop.domain, "Hello", await asStaff(shop));
    expect(await tablesThatName(shop.email)).toContain("public.users");
    await redact(shop);
    expect(await tablesThatName(shop.email)).toEqual([]);
    expect((await openApp(shop)).body).toMatchObject({ role: "owner", held: false });
  });

  test("they stay if they have another store", async () => {
    const first = await newShop();
    const second = await newShop({ email: first.email });
    for (const shop of [first, second]) await openApp(shop);
    await redact(first);
    expect(await editorRole(await createUser({ email: first.email }), second.domain)).toBe("owner");
  });
});

describe("the old app's tables", () => {
  test.each([
    ["the buyer's", true, HELD],
    ["the buyer's", false, HELD],
    ["the owner's own", true, "200"],
  ])("%s token is judged as any other (it must be migrated first: %s)", async (whose, mustMigrate, expected) => {
    const { shop, domain, seller } = await soldStore({ isRedacted: false });
    if (whose === "the owner's own") await shopify.updateShop(shop, { email: seller.email });
    const { access_token: accessToken } = await shopify.issueToken(shop, { kind: "non-expiring" });
    await insertLegacyShop({ shopifyDomain: shop.domain, ownerEmail: seller.email, accessToken });
    await shopify.configure(shop, { refuseNonExpiringTokens: mustMigrate });
    const { body } = await call("sync_owner_stores_from_legacy", {}, { user: seller });
    expect([body.stores[0].credentials, await save(domain, { user: seller })]).toEqual(["imported", expected]);
  });

  test.each([
    ["OAuth", claimOf],
    ["the admin", openApp],
  ])("an owner whom only they name does not get the grant of a buyer who installs by %s", async (_, install) => {
    const seller = await createUser();
    const shop = await newShop({ email: seller.email });
    await installOverOAuth(shop.domain);
    await insertLegacyShop({ shopifyDomain: shop.domain, ownerEmail: seller.email });
    await shopify.uninstall(shop);
    await shopify.updateShop(shop, { email: uniqueEmail("buyer") });
    await install(shop);
    await call("sync_owner_stores_from_legacy", {}, { user: seller });
    expect(await save(shop.domain, { user: seller })).toBe(HELD);
    expect(await takeOver(shop, false)).toBe("200");
  });
});
