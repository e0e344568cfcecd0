import { describe, expect, test } from "vitest";
import { call } from "../../support/call.ts";
import { storesOn } from "../../support/credentials.ts";
import { insertLegacyShop } from "../../support/legacy.ts";
import { functionLog, shopify, sql } from "../../support/stack.ts";
import { HANDLE } from "../../support/stores.ts";
import { uniqueEmail, uniqueName, uniqueShop } from "../../support/unique.ts";
import { deliver } from "../../support/webhooks.ts";

const newStore = storesOn();
const ALL_SCOPES = ["read_metaobjects", "write_metaobjects"];

test("an unknown topic is refused, and the known ones are named", async () => {
  const webhook = await shopify.buildWebhook((await newStore()).shop, "shop/redact");
  for (const topic of ["orders/create", "constructor", undefined]) {
    const { status, body } = await deliver(webhook, { headers: { "x-shopify-topic": topic } });
    expect([status, body.message]).toEqual([422, expect.stringContaining("app/scopes_update")]);
  }
});

describe("app/scopes_update", () => {
  const missingScopes = async ({ domain, owner: user }) =>
    (await call("store_get", { domain }, { user })).body.store.missing_scopes;

  test("the portal learns what is missing, and the store stays connected", async () => {
    const store = await newStore({ shop: { largeId: true } });
    await shopify.setScopes(store.shop, ["read_metaobjects"]);
    expect([await missingScopes(store), await store.state()]).toEqual([["write_metaobjects"], "connected"]);
    await shopify.setScopes(store.shop, ALL_SCOPES);
    expect(await missingScopes(store)).toEqual([]);
  });

  test.each(["webhook", "refresh"])("one older than what a %s has told us is ignored", async (source) => {
    const store = await newStore();
    const { webhook: late } = await shopify.setScopes(store.shop, [], { deliver: false });
    await store.expire();
    await shopify.setScopes(store.shop, ALL_SCOPES, { deliver: source === "webhook" });
    if (source === "refresh") expect(await store.use()).toBe("ok");
    expect((await deliver(late)).body.outcome).toBe("outdated");
    expect(await missingScopes(store)).toEqual([]);
  });

  test("it says nothing about a custom app's token", async () => {
    const store = await newStore();
    await store.pasteCustomToken();
    await shopify.setScopes(store.shop, []);
    expect(await missingScopes(store)).toEqual([]);
  });
});

test.each(["customers/data_request", "customers/redact"] as const)(
  "%s is recorded once, without the customer's data",
  async (topic) => {
    const store = await newStore();
    const customer = { id: 8_765_432_109_871, email: uniqueEmail("buyer"), phone: uniqueName("phone") };
    const webhook = await shopify.buildWebhook(store.shop, topic, { payload: { customer } });
    expect((await deliver(webhook)).body.outcome).toBe("applied");
    const repeat = await deliver(webhook);
    expect(repeat.body.outcome).toBe("duplicate");

    const receipts = await sql`select * from internal.webhook_receipts where shopify_domain = ${store.shop.domain}`;
    expect(receipts).toMatchObject([{ topic, data_request_id: topic === "customers/redact" ? null : "9999" }]);
    const activity = await sql`select * from store_activity where store_id = ${(await store.row()).store_id}`;
    expect(activity.filter(({ action }) => action === "privacy.request_received")).toHaveLength(1);
    await expect.poll(functionLog).toContain(repeat.headers.get("x-request-id"));
    const kept = JSON.stringify([receipts, activity]) + (await functionLog());
    expect(Object.values(customer).filter((value) => kept.includes(String(value)))).toEqual([]);
  },
);

describe("shop/redact", () => {
  async function storeWithLegacyToken() {
    const store = await newStore();
    const id = await insertLegacyShop({
      shopifyDomain: ` HTTPS://${store.shop.domain}/`,
      ownerEmail: uniqueEmail(),
      accessToken: uniqueName("token"),
    });
    const held = async () => {
      const [row] = await sql`
        select shop_email is not null as email, owner_id is not null as owner,
          exists (select from shop_credentials where shop_id = ${id}) as legacy
        from stores where domain = ${store.domain}`;
      return { ...row, state: await store.state() };
    };
    const redact = async () => deliver(await shopify.buildWebhook(store.shop, "shop/redact"));
    return { ...store, held, redact };
  }
  const ERASED = { email: false, legacy: false, state: "disconnected", owner: true };
  const KEPT = { email: true, legacy: true, state: "connected", owner: true };

  test.each([true, false])("it erases all but the ownership (the uninstall webhook came: %s)", async (came) => {
    const [store, bystander] = await Promise.all([storeWithLegacyToken(), storeWithLegacyToken()]);
    await shopify.uninstall(store.shop, { deliver: came });
    expect((await store.redact()).body.outcome).toBe("applied");
    expect([await store.held(), await bystander.held()]).toEqual([ERASED, KEPT]);
    await store.reinstall();
    expect(await store.use()).toBe("OWNERSHIP_UNCONFIRMED");
  });

  test.each(["open", "frozen"] as const)("it leaves a reinstalled store alone, whose shop is %s", async (status) => {
    const store = await storeWithLegacyToken();
    await shopify.uninstall(store.shop);
    await store.reinstall();
    await shopify.configure(store.shop, { status });
    expect((await store.redact()).body.outcome).toBe("outdated");
    expect(await store.held()).toEqual(KEPT);
  });

  test.each(["closed", "fraudulent"] as const)("it erases a %s shop, not installed for 48 hours", async (status) => {
    const store = await storeWithLegacyToken();
    await sql`update stores set installed_at = now() - interval '3 days' where domain = ${store.domain}`;
    await shopify.configure(store.shop, { status });
    await store.redact();
    expect(await store.held()).toEqual(ERASED);
  });

  test("in an outage it asks to be sent again", async () => {
    const store = await storeWithLegacyToken();
    await shopify.uninstall(store.shop, { deliver: false });
    const webhook = await shopify.buildWebhook(store.shop, "shop/redact");
    await shopify.addFault(store.shop, { on: "graphql", kind: "gateway-error", times: "until-cleared" });
    expect([(await deliver(webhook)).status, await store.held()]).toEqual([502, KEPT]);
    await shopify.clearFaults(store.shop);
    expect([(await deliver(webhook)).status, await store.held()]).toEqual([200, ERASED]);
  });

  test("it erases keys, and who the staff were, from the activity log too", async () => {
    const email = uniqueEmail("merchant");
    const store = await newStore({ shop: { email } });
    const user = { token: await shopify.idToken(store.shop) };
    await sql`
      insert into store_users (store_id, email, role, status)
      select id, ${email}, 'admin', 'active' from stores where domain = ${store.domain}`;
    const change = { domain: store.domain, handle: HANDLE, fields: [{ key: "title", value: "Hello" }] };
    expect((await call("kustomizer_shopify_metaobject_upsert", change, { user })).status).toBe(200);
    const { store_id } = await store.row();
    await sql`
      insert into internal.store_api_keys (store_id, name, key_hash, last_four, access)
      values (${store_id}, 'Editor', encode(sha256(${store_id}::uuid::text::bytea), 'hex'), 'abcd', 'read_only')`;
    const held = () => sql`
      select (select count(*)::int from internal.store_api_keys where store_id = ${store_id}) as keys,
        (select count(*)::int from internal.shopify_staff where email = ${email}) as staff,
        (select count(*)::int from store_activity where actor = ${email}) as activity`;
    expect(await held()).toEqual([{ keys: 1, staff: 1, activity: 1 }]);
    await expect(sql`update store_activity set actor = null where actor = ${email}`).rejects.toThrow("append-only");

    await shopify.uninstall(store.shop, { deliver: false });
    await shopify.sendWebhook(store.shop, "shop/redact");
    expect(await held()).toEqual([{ keys: 0, staff: 0, activity: 0 }]);
    expect(await store.actions()).toContain("metaobject.saved");
  });

  test("it leaves the token of a shop that reinstalled through the old app", async () => {
    const shop = await shopify.createShop({ name: uniqueShop() });
    await shopify.uninstall(shop);
    const { access_token: accessToken } = await shopify.issueToken(shop, { kind: "non-expiring" });
    const id = await insertLegacyShop({ shopifyDomain: shop.domain, ownerEmail: null, accessToken });
    expect((await shopify.sendWebhook(shop, "shop/redact")).status).toBe(200);
    expect(await sql`select from shop_credentials where shop_id = ${id}`).toHaveLength(1);
  });

  test("it erases the staff and the legacy token of a shop that was never imported", async () => {
    const shop = await shopify.createShop({ name: uniqueShop() });
    const id = await insertLegacyShop({ shopifyDomain: shop.domain, ownerEmail: null, accessToken: uniqueName("t") });
    await sql`insert into internal.shopify_staff values (${shop.domain}, '1', null, false, now() + interval '1 day')`;
    expect((await shopify.sendWebhook(shop, "shop/redact")).status).toBe(200);
    expect(await sql`select from internal.shopify_staff where shopify_domain = ${shop.domain}`).toHaveLength(0);
    expect(await sql`select from shop_credentials where shop_id = ${id}`).toHaveLength(0);
    expect(await sql`select from shops where id = ${id}`).toHaveLength(1);
  });
});
