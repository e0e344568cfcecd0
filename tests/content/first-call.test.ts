import { expect, test } from "vitest";
import { createUser } from "../support/accounts.ts";
import { withKey } from "../support/api-keys.ts";
import { call } from "../support/call.ts";
import { asFields, contentOf } from "../support/content.ts";
import { asStaff, newShop, openApp } from "../support/embedded.ts";
import { shopify, sql } from "../support/stack.ts";
import { behindLock } from "../support/teams.ts";
import { uniqueDomain, uniqueEmail } from "../support/unique.ts";

const fields = asFields({ title: "Home" });
const staffContent = async (shop, user?: string, domain = shop.domain) =>
  contentOf(domain, await asStaff(shop, { user }));

test("editor calls that come before any session connect the store once, and the first key is still owed", async () => {
  const shop = await newShop({ definitions: [], primaryDomain: uniqueDomain() });
  const content = await staffContent(shop, undefined, shop.primaryDomain);
  const answers = await Promise.all([
    content.save("home", { fields }),
    content.list(),
    content.definitions(),
    content.get("about"),
  ]);
  expect(answers.map(({ status }) => status)).toEqual([200, 200, 200, 200]);
  expect(await shopify.count(shop, "exchange")).toBe(1);

  const keys = (await Promise.all([openApp(shop), openApp(shop), openApp(shop)])).flatMap(
    ({ body }) => body.api_key ?? [],
  );
  expect(keys).toHaveLength(1);
  expect((await contentOf(shop.domain, withKey(keys[0])).get("home")).body.metaobject.displayName).toBe("Home");
  expect((await openApp(shop)).body).not.toHaveProperty("api_key");
});

test("of the account owner's calls that race to take a free store, each acts as its owner", async () => {
  const email = uniqueEmail("staff");
  const shop = await newShop({ staff: [{ email }] });
  await openApp(shop, email);
  // As when the account owner was identified before their shop had a store.
  await sql`insert into internal.shopify_staff
    values (${shop.domain}, ${shop.staff[0].id}, ${shop.email}, true, now() + '1 hour')`;

  const caller = { kind: "staff", shopify_domain: shop.domain, staff_id: String(shop.staff[0].id), rate_limit: 9 };
  // The database call itself, since the functions would make up for a first refusal.
  async function open() {
    const [{ answer }] = await sql`select open_store(${caller}, ${[shop.domain]}, 'owner', false) as answer`;
    return { status: 200, body: { ok: !answer.refusal, ...answer.refusal } };
  }
  const lock = "select from stores where domain = $1 for no key update";
  expect(await behindLock(lock, [shop.domain], [open, open])).toEqual(["200", "200"]);
});

test("other staff's call connects the store and is refused, and the key waits for the account owner", async () => {
  const email = uniqueEmail("staff");
  const shop = await newShop({ staff: [{ email }] });
  expect((await call("kustomizer_auth", { domain: shop.domain }, await asStaff(shop, { user: email }))).status).toBe(
    404,
  );
  expect((await openApp(shop, email)).body).not.toHaveProperty("api_key");
  expect((await openApp(shop)).body.api_key).toMatch(/^wk_/);
  expect(await shopify.count(shop, "exchange")).toBe(1);
});

test("a call after a reinstall connects the store again, and no key is owed any more", async () => {
  const shop = await newShop();
  await (await staffContent(shop)).get("home");
  await shopify.uninstall(shop);
  expect((await (await staffContent(shop)).save("home", { fields })).status).toBe(200);
  expect((await openApp(shop)).body).not.toHaveProperty("api_key");
});

test("a call does not undo the owner's Disconnect", async () => {
  const user = await createUser();
  const shop = await newShop({ email: user.email });
  await openApp(shop);
  await call("store_disconnect", { domain: shop.domain }, { user });
  expect((await (await staffContent(shop)).get("home")).body.reason).toBe("SHOPIFY_CREDENTIALS_NOT_FOUND");
  expect(await shopify.count(shop, "exchange")).toBe(1);
});
