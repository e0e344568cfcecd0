import { expect, test } from "vitest";
import { ban, createUser, moveAddress } from "../../support/accounts.ts";
import { createKey } from "../../support/api-keys.ts";
import { call } from "../../support/call.ts";
import { asStaff, openApp } from "../../support/embedded.ts";
import { claimRoute, installOverOAuth } from "../../support/oauth.ts";
import { save } from "../../support/partners.ts";
import { shopify, sql } from "../../support/stack.ts";
import { editorRole, organizationTeam, outcome, storeTeam } from "../../support/teams.ts";
import { uniqueDomain, uniqueEmail } from "../../support/unique.ts";

const CHANGED = "409 CHANGED_SINCE_SHOWN";
const takeOver = async (shop, body: object) => outcome(call("store_take_over", body, await asStaff(shop)));

/** A store whose owner has the address of the shop's account owner. */
async function merchantsStore() {
  const owner = await createUser({ email: uniqueEmail("merchant") });
  return storeTeam({ owner, shop: { email: owner.email } });
}

test.each([
  [false, "MEMBER_NOT_ACTIVE"],
  [true, "admin"],
])("a shop that is sold with its login and mailbox can be taken (keep_team: %s)", async (keep_team, sellersRole) => {
  const { owner: seller, shop, domain } = await merchantsStore();
  expect((await openApp(shop)).body).not.toHaveProperty("can_take_over");
  const buyer = await createUser({ email: await moveAddress(seller) });
  expect((await openApp(shop)).body).toMatchObject({ role: "owner", can_take_over: true });

  expect(await takeOver(shop, { keep_team })).toBe("200");
  expect([await editorRole(buyer, domain), await editorRole(seller, domain)]).toEqual(["owner", sellersRole]);
  const { body } = await openApp(shop);
  expect([body.role, body.can_take_over, body.take_over]).toEqual(["owner", undefined, undefined]);
});

test("a buyer who has been handed the store in the portal can stop the login from acting as the seller", async () => {
  const team = await merchantsStore();
  await openApp(team.shop);
  const buyer = await team.join("admin", await createUser({ email: await moveAddress(team.owner) }));
  await team.transfer(team.owner, buyer.email);
  expect((await openApp(team.shop)).body).toMatchObject({ role: "admin", take_over: { already_owner: true } });
  expect(await takeOver(team.shop, { keep_team: true })).toBe("200");
  expect((await openApp(team.shop)).body.role).toBe("owner");
});

test("a take-over gives no store to a banned person", async () => {
  const { owner, shop, domain } = await merchantsStore();
  await openApp(shop);
  await ban(await createUser({ email: await moveAddress(owner) }));
  expect(await takeOver(shop, { keep_team: false })).toBe("403 MEMBER_NOT_ACTIVE");
  expect(await editorRole(owner, domain)).toBe("owner");
});

test.each([
  ["in the portal", ({ owner, shop }) => moveAddress(owner, shop.email)],
  ["at Shopify", ({ owner, shop }) => shopify.updateShop(shop, { email: owner.email })],
])("an owner who moved before their first visit gets a hint, and follows it %s", async (_, follow) => {
  const store = await merchantsStore();
  await moveAddress(store.owner, uniqueEmail("quiet"));
  const { body } = await openApp(store.shop);
  const owner_hint = "q•••@b•••.example";
  expect(body).toMatchObject({ role: null, take_over: { owner_hint }, message: expect.stringContaining(owner_hint) });
  expect(body.message).toContain("If that is you");
  expect(JSON.stringify(body)).not.toContain("quiet");

  await follow(store);
  const after = (await openApp(store.shop)).body;
  expect([after.role, after.can_take_over]).toEqual(["owner", undefined]);
});

test("other staff get no hint", async () => {
  const email = uniqueEmail("staff");
  const { shop } = await storeTeam({ shop: { staff: [{ email }] } });
  expect(JSON.stringify((await openApp(shop, email)).body)).not.toContain("•");
});

async function onPastedToken() {
  const team = await merchantsStore();
  const { access_token } = await shopify.issueToken(team.shop, { kind: "custom-app" });
  await sql`delete from store_shopify_credentials where shopify_domain = ${team.shop.domain}`;
  const body = { shop: team.shop.domain, access_token };
  expect(await outcome(team.send("owner_shopify_credentials_upsert", team.owner, body))).toBe("200");
  const tokenKinds = async () =>
    (await sql`select token_kind from store_shopify_credentials where shopify_domain = ${team.shop.domain}`).map(
      (row) => row.token_kind,
    );
  return { ...team, tokenKinds };
}

test("a buyer of a store that runs on the seller's pasted token gets the app's own", async () => {
  const { shop, domain, tokenKinds } = await onPastedToken();
  expect([await takeOver(shop, { keep_team: true }), await tokenKinds()]).toEqual(["200", ["custom_app"]]);

  await shopify.updateShop(shop, { email: uniqueEmail("buyer") });
  const offer = (await openApp(shop)).body.take_over;
  expect([await takeOver(shop, { keep_team: false }), await tokenKinds()]).toEqual(["200", ["expiring"]]);
  expect(offer.replaces_token).toBe(true);
  expect(await save(domain, await asStaff(shop))).toBe("200");
});

test("if Shopify fails to give it, the take-over is refused, and the store stays connected", async () => {
  const { shop, domain, owner, tokenKinds } = await onPastedToken();
  await shopify.updateShop(shop, { email: uniqueEmail("buyer") });
  await shopify.addFault(shop, { on: "token", operation: "exchange", kind: "gateway-error", times: "until-cleared" });
  expect(await takeOver(shop, { keep_team: false })).toMatch(/SHOPIFY_UNAVAILABLE/);
  expect([await editorRole(owner, domain), await tokenKinds()]).toEqual(["owner", ["custom_app"]]);
});

test("an offer that was made to one address does not give the store to another", async () => {
  const { shop } = await storeTeam();
  const { digest } = (await openApp(shop)).body.take_over;
  await shopify.updateShop(shop, { email: uniqueEmail("other") });
  expect(await takeOver(shop, { keep_team: true, shown: { digest } })).toBe(CHANGED);
});

test("the offer says what is at stake, and is refused once that has changed", async () => {
  const team = await storeTeam();
  const { owner, shop, domain } = team;
  const agency = await organizationTeam({ owner });
  await agency.addStore(owner, domain);
  await team.join("admin");
  await team.invite(owner, uniqueEmail());
  await team.invite(owner, shop.email);
  await team.send("store_domain_add", owner, { alias: uniqueDomain() });
  await sql`select internal.set_license(${shop.email}, '{"expires_at": "2020-01-01"}')`;
  const offer = async () => (await openApp(shop)).body.take_over;
  const first = await offer();
  expect(first).toMatchObject({
    team: { members: 1, invitations: 1, api_keys: 0, partners: 0, domains: 1 },
    organization: "leaves",
    license_expired: true,
    replaces_token: false,
  });

  await createKey(team);
  expect(await takeOver(shop, { keep_team: false, shown: { digest: first.digest } })).toBe(CHANGED);
  expect(await editorRole(owner, domain)).toBe("owner");
  expect(await takeOver(shop, { keep_team: false, shown: { digest: (await offer()).digest } })).toBe("200");
});

test("someone who only meant to confirm their own store does not take it from its new owner", async () => {
  const team = await merchantsStore();
  const heir = await team.join("admin");
  await sql`update store_shopify_credentials set is_held = true where shopify_domain = ${team.shop.domain}`;
  const offer = (await openApp(team.shop)).body.take_over;
  await team.transfer(team.owner, heir.email);
  expect(await takeOver(team.shop, { keep_team: true, shown: { digest: offer.digest } })).toBe(CHANGED);
  expect((await team.roles(heir))[heir.email]).toBe("owner");
});

test("a claim makes the same offer, and tells the store's owner from others", async () => {
  const [team, user] = [await merchantsStore(), await createUser()];
  await shopify.uninstall(team.shop);
  await shopify.updateShop(team.shop, { email: user.email });
  const { claimCookie: cookie } = await installOverOAuth(team.shop.domain);
  const offerTo = async (user) => (await claimRoute("GET", { user, cookie })).body.claim.take_over;
  const first = await offerTo(user);
  expect([first, await offerTo(team.owner)]).toMatchObject([
    { already_owner: false, owner_hint: "m•••@b•••.example" },
    { already_owner: true },
  ]);

  await team.join("reader");
  const redeem = ({ digest }) =>
    outcome(call("store_claim", { claim_token: cookie.split("=")[1], keep_team: false, shown: { digest } }, { user }));
  expect([await redeem(first), await redeem(await offerTo(user))]).toEqual([CHANGED, "200"]);
});
