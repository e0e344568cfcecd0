// An address in the legacy tables means the first account that had it here.
import { expect, test } from "vitest";
import { createUser, deleteAccount, moveAddress } from "../support/accounts.ts";
import { call } from "../support/call.ts";
import { newShop, openApp } from "../support/embedded.ts";
import { insertLegacyShop } from "../support/legacy.ts";
import { shopify, sql } from "../support/stack.ts";
import { finalize } from "../support/stores.ts";
import { editorRole, storeTeam } from "../support/teams.ts";
import { uniqueEmail } from "../support/unique.ts";

const sync = async (user) => (await call("sync_owner_stores_from_legacy", {}, { user })).body;
const active = (email: string, role: string) => ({ email, role, status: "active" });

async function teamOf({ domain }) {
  const rows = await sql`
    select email, role from store_users join stores on id = store_id where shopify_domain = ${domain} and status = 'active'`;
  return Object.fromEntries(rows.map(({ email, role }) => [email, role]));
}

const ARRIVALS: [string, (shop, owner, former: string) => Promise<unknown>][] = [
  ["its owner's sync", (_, owner) => sync(owner)],
  ["a visit in the admin", (shop) => openApp(shop)],
  [
    "an install that names the old address",
    async (shop, _, owner_email) => finalize({ shop: shop.domain, owner_email, ...(await shopify.issueToken(shop)) }),
  ],
];

test.each(ARRIVALS)("a shop that arrives by %s goes to those who gave its addresses up", async (_, arrive) => {
  const [owner, member, shop] = [await createUser(), await createUser(), await newShop()];
  const ownerEmail = owner.email;
  await insertLegacyShop({ shopifyDomain: shop.domain, ownerEmail, users: [active(member.email, "admin")] });
  const stranger = await createUser({ email: await moveAddress(owner) });
  await createUser({ email: await moveAddress(member) });

  expect(await sync(stranger)).toMatchObject({ stores: [], skipped: [] });
  await arrive(shop, owner, ownerEmail);
  expect(await teamOf(shop)).toEqual({ [owner.email]: "owner", [member.email]: "admin" });
});

test("so do rows that come only after two moves, whatever the next holder has done since", async () => {
  const [owner, shop] = [await createUser(), await newShop()];
  const ownerEmail = await moveAddress(owner);
  await moveAddress(owner);
  const stranger = await createUser({ email: ownerEmail });
  await moveAddress(stranger);
  await insertLegacyShop({ shopifyDomain: shop.domain, ownerEmail });
  for (const user of [stranger, owner]) await sync(user);
  expect(await teamOf(shop)).toEqual({ [owner.email]: "owner" });
});

test("someone whom the rows list under both of their addresses gets the higher role", async () => {
  const [owner, member, shop, next] = [await createUser(), await createUser(), await newShop(), uniqueEmail()];
  const users = [active(member.email, "admin"), active(next, "reader")];
  await insertLegacyShop({ shopifyDomain: shop.domain, ownerEmail: owner.email, users });
  await moveAddress(member, next);
  await sync(owner);
  expect(await teamOf(shop)).toEqual({ [owner.email]: "owner", [next]: "admin" });
});

test.each([
  ["a revoked invitation does not keep", (team, email) => team.invite(team.owner, email), "admin"],
  ["a removal keeps", (team, _, user) => team.join("reader", user), "MEMBER_NOT_ACTIVE"],
])("%s someone who has moved from the role that a later import brings", async (_, arrive, expected) => {
  const [team, user] = [await storeTeam(), await createUser()];
  const users = [active(await moveAddress(user), "admin")];
  await arrive(team, user.email, user);
  await team.remove(team.owner, user.email);
  await insertLegacyShop({ shopifyDomain: team.shop.domain, ownerEmail: team.owner.email, users });
  await sync(team.owner);
  expect(await editorRole(user, team.domain)).toBe(expected);
});

test("a removal in the old app does not outrank a role that was given here", async () => {
  const [team, email] = [await storeTeam(), uniqueEmail()];
  const admin = await team.join("admin");
  const users = [{ email, role: "admin", status: "removed" }];
  await insertLegacyShop({ shopifyDomain: team.shop.domain, ownerEmail: team.owner.email, users });
  await sync(team.owner);
  await moveAddress(admin, email);
  expect(await editorRole(admin, team.domain)).toBe("admin");
});

test("a deleted account's rows go to nobody, and the shop's account owner can take the store", async () => {
  const [owner, member, stays, shop] = [await createUser(), await createUser(), uniqueEmail(), await newShop()];
  const [former, users] = [await moveAddress(owner), [active(member.email, "admin"), active(stays, "reader")]];
  await insertLegacyShop({ shopifyDomain: shop.domain, ownerEmail: former, users });
  for (const user of [owner, member]) await deleteAccount(user);
  for (const email of [former, member.email]) expect((await sync(await createUser({ email }))).stores).toEqual([]);

  expect((await openApp(shop)).body).toMatchObject({ role: null, can_take_over: true });
  expect(await teamOf(shop)).toEqual({ [stays]: "reader" });
  const addresses = [former, owner.email, member.email];
  expect(await sql`select from internal.former_addresses where address = any (${addresses})`).toEqual([]);
});
