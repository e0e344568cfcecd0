import { describe, expect, test } from "vitest";
import { createUser } from "../support/accounts.ts";
import { call } from "../support/call.ts";
import { shopify, sql } from "../support/stack.ts";
import { addMember, connectedStore, HANDLE } from "../support/stores.ts";
import { uniqueName, uniqueShop } from "../support/unique.ts";

describe("the list of connections", () => {
  test("holds the caller's active stores, and can be narrowed by any of their domains", async () => {
    const first = await connectedStore({ domain: `${uniqueName("a")}.example` });
    const second = await connectedStore({ owner: first.owner });
    const foreign = await connectedStore();
    const list = async (body, user = first.owner) =>
      (await call("owner_store_connections_get", body, { user })).body.connections;

    expect((await list({})).map(({ domain }) => domain)).toEqual([first.domain, second.domain]);
    expect(await list({ domains: [`https://${first.shop.domain}/`, foreign.domain, "unknown.example"] })).toEqual([
      {
        domain: first.domain,
        shopify_domain: first.shop.domain,
        name: first.shop.name,
        role: "owner",
        connected: true,
        needs_reconnect: false,
        held: false,
        last_validated_at: expect.stringMatching(/^\d{4}-\d\d-\d\dT/),
        license: { active: true, tier: "starter", expiresAt: null },
        scopes: expect.arrayContaining(["write_metaobjects"]),
        missing_scopes: [],
        organization: null,
        partner_requests: 0,
        token_kind: "expiring",
        disconnected_at: null,
        uninstalled_at: null,
        redacted_at: null,
        domains: [first.domain, first.shop.domain],
      },
    ]);
    expect(await list({}, await addMember(first.domain, "reader"))).toMatchObject([{ role: "reader" }]);
    expect(await list({}, await addMember(first.domain, "admin", "pending"))).toEqual([]);
  });

  test("is not cut off at 1,000", async () => {
    const [user, prefix] = [await createUser(), uniqueName("many")];
    await sql`
      with made as (
        insert into stores (domain, shopify_domain, name)
        select name, name, name from (select ${prefix} || n || '.myshopify.com' as name from generate_series(1, 1500) n) t
        returning id, domain
      ), named as (insert into store_domains (store_id, domain) select id, domain from made)
      insert into store_users (store_id, email, role, status) select id, ${user.email}, 'reader', 'active' from made`;
    expect((await call("owner_store_connections_get", {}, { user })).body.connections).toHaveLength(1500);
  });
});

describe("the owner", () => {
  test("renames a store, and text stays text", async () => {
    const { owner: user, domain } = await connectedStore();
    const name = `Zoë's <b>shop</b> 🛍'); drop table stores; --`;
    expect((await call("store_rename", { domain, name: ` ${name} ` }, { user })).body.name).toBe(name);
    expect((await call("store_get", { domain }, { user })).body.store.name).toBe(name);
    for (const bad of ["  ", "a\u0000b", "\ud800", "x".repeat(121)]) {
      expect((await call("store_rename", { domain, name: bad }, { user })).body.details.fields[0].field).toBe("name");
    }
  });

  test("disconnects it, keeps it, and connects it again with a custom app's token", async () => {
    const { owner: user, shop, domain } = await connectedStore();
    const store = async () => (await call("store_get", { domain }, { user })).body.store;
    await call("store_disconnect", { domain }, { user });
    expect(await store()).toMatchObject({ connected: false, role: "owner", token_kind: null });

    const { access_token } = await shopify.issueToken(shop, { kind: "custom-app" });
    const pasted = {
      domain: ` HTTPS://${domain}/`,
      shop: `${shop.domain}.myshopify.com`,
      access_token: ` ${access_token}\n`,
    };
    expect((await call("owner_shopify_credentials_upsert", pasted, { user })).body).toEqual({
      ok: true,
      domain,
      shopify_domain: shop.domain,
      last_validated_at: expect.any(String),
    });
    expect(await store()).toMatchObject({ connected: true, token_kind: "custom_app", disconnected_at: null });
    expect((await call("kustomizer_shopify_metaobject_get", { domain, handle: HANDLE }, { user })).status).toBe(200);
  });

  test("can go back to a token that they pasted before", async () => {
    const { owner: user, shop, domain } = await connectedStore();
    const [first, second] = await Promise.all([1, 2].map(() => shopify.issueToken(shop, { kind: "custom-app" })));
    for (const { access_token } of [first, second, first]) {
      await call("owner_shopify_credentials_upsert", { domain, shop: shop.domain, access_token }, { user });
    }
    await shopify.revokeToken(shop, second.access_token);
    expect((await call("kustomizer_shopify_metaobject_get", { domain, handle: HANDLE }, { user })).status).toBe(200);
  });

  test("cannot paste a token that is dead, too narrow or another shop's", async () => {
    const { owner: user, shop, domain } = await connectedStore();
    const taken = (await connectedStore()).shop;
    const free = await shopify.createShop({ name: uniqueShop() });
    async function paste(to, options = {}) {
      const { access_token } = await shopify.issueToken(to, { kind: "custom-app", ...options });
      const body = { domain, shopify_domain: to.domain, access_token };
      return (await call("owner_shopify_credentials_upsert", body, { user })).body.reason;
    }
    expect(await paste(taken)).toBe("SHOP_ALREADY_CONNECTED");
    expect(await paste(free)).toBe("INVALID_SHOPIFY_CREDENTIALS");
    expect(await paste(shop, { scopes: ["read_metaobjects"] })).toBe("SHOPIFY_SCOPES_MISSING");
    const dead = { domain, shop: shop.domain, access_token: uniqueName("token") };
    expect((await call("owner_shopify_credentials_upsert", dead, { user })).body.reason).toBe(
      "INVALID_SHOPIFY_CREDENTIALS",
    );
    expect((await call("store_get", { domain }, { user })).body.store).toMatchObject({
      token_kind: "expiring",
      domains: [shop.domain],
    });
  });

  test.each(["store_rename", "store_disconnect", "owner_shopify_credentials_upsert"])(
    "alone may call %s",
    async (name) => {
      const { shop, domain, tokens } = await connectedStore();
      const body = { domain, name: "Mine", shop: shop.domain, access_token: tokens.access_token };
      expect((await call(name, body, { user: await addMember(domain, "admin") })).body.reason).toBe(
        "INSUFFICIENT_PERMISSIONS",
      );
      expect((await call(name, body, { user: await createUser() })).body.reason).toBe("STORE_NOT_FOUND");
    },
  );
});

test("activity is paged, newest first", async () => {
  const { owner: user, domain } = await connectedStore();
  await call("store_rename", { domain, name: "New" }, { user });
  const first = (await call("store_activity_list", { domain, limit: 2 }, { user })).body;
  expect(first.activity).toMatchObject([
    { action: "store.renamed", actor_kind: "user", actor: user.email, details: { to: "New" } },
    { action: "store.connected" },
  ]);
  const second = await call("store_activity_list", { domain, limit: 2, before: first.next_before }, { user });
  expect(second.body).toMatchObject({ activity: [{ action: "store.created" }], next_before: null });
});
