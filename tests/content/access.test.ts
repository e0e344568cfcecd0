import { domainToUnicode } from "node:url";
import { beforeAll, describe, expect, test } from "vitest";
import { createUser } from "../support/accounts.ts";
import { call } from "../support/call.ts";
import { insertLegacyShop } from "../support/legacy.ts";
import { shopify, sql, stack } from "../support/stack.ts";
import { addMember, connectedStore, HANDLE } from "../support/stores.ts";
import { uniqueDomain, uniqueEmail, uniqueName } from "../support/unique.ts";

const service = { headers: { "x-kustomizer-service-key": stack.env.KUSTOMIZER_SERVICE_KEY } };
const request = { handle: HANDLE, fields: [{ key: "title", value: "Hello" }] };

let store: Awaited<ReturnType<typeof connectedStore>>;
beforeAll(async () => {
  store = await connectedStore({ domain: uniqueDomain() });
});

describe.each(["kustomizer_auth", "kustomizer_shopify_metaobject_get", "kustomizer_shopify_metaobject_upsert"])(
  "%s",
  (name) => {
    async function outcome(body: object, options = {}) {
      const answer = await call(name, { domain: store.domain, ...request, ...body }, options);
      return `${answer.status} ${answer.body.reason ?? "ok"}`;
    }

    test("takes no domain and email for proof", async () => {
      const body = { email: store.owner.email };
      for (const headers of [
        {},
        { authorization: `Bearer ${stack.publishable_key}`, apikey: stack.publishable_key },
        { authorization: `Bearer ${stack.secret_key}` },
        { "x-kustomizer-service-key": "wrong" },
        { "x-api-key": "wrong" },
      ]) {
        expect(await outcome(body, { headers })).toBe("401 AUTHENTICATION_REQUIRED");
      }
    });

    test("goes by the member's role and status, as a user and through the service key", async () => {
      const forReader = name.endsWith("upsert") ? "403 INSUFFICIENT_PERMISSIONS" : "200 ok";
      for (const [user, expected] of [
        [store.owner, "200 ok"],
        [await addMember(store.domain, "admin"), "200 ok"],
        [await addMember(store.domain, "reader"), forReader],
        [await addMember(store.domain, "admin", "pending"), "403 MEMBER_NOT_ACTIVE"],
        [await addMember(store.domain, "admin", "removed"), "403 MEMBER_NOT_ACTIVE"],
        [await createUser(), "404 STORE_NOT_FOUND"],
      ] as const) {
        await shopify.clearRequests(store.shop);
        expect(await outcome({}, { user })).toBe(expected);
        expect(await outcome({ email: ` ${user.email.toUpperCase()}` }, service)).toBe(expected);
        if (expected !== "200 ok") expect(await shopify.count(store.shop, "graphql")).toBe(0);
      }
    });

    test("never lets a user act for the email in the body", async () => {
      expect(await outcome({ email: store.owner.email }, { user: await createUser() })).toBe("404 STORE_NOT_FOUND");
    });

    test("goes by the owner's licence, whoever calls", async () => {
      const { owner, domain } = await connectedStore();
      const user = await addMember(domain, "admin");
      await connectedStore({ owner: user });
      await sql`update licenses set expires_at = now() where user_id = (select id from users where email = ${owner.email})`;
      expect(await outcome({ domain }, { user })).toBe("403 LICENSE_EXPIRED");
    });
  },
);

test("another's store and no store get the same answer", async () => {
  const user = await createUser();
  const [theirs, none] = await Promise.all(
    [store.domain, "nobody.example"].map(async (domain) => (await call("kustomizer_auth", { domain }, { user })).body),
  );
  expect({ ...theirs, request_id: "" }).toEqual({ ...none, request_id: "" });
});

test("the service key needs an email", async () => {
  const { body } = await call("kustomizer_auth", { domain: store.domain }, service);
  expect(body.details.fields).toEqual([{ field: "email", message: "is required with the service key" }]);
});

test("every spelling of every name is the same store", async () => {
  const { domain, shop, owner: user } = store;
  for (const typed of [
    ` HTTPS://${domain.toUpperCase()}:443/pages/a?b#c `,
    `${domain}.`,
    `www.${domain}`,
    `${shop.domain}.myshopify.com`,
    `admin.shopify.com/store/${shop.name}`,
  ]) {
    expect((await call("kustomizer_auth", { domain: typed }, { user })).body.domain, typed).toBe(domain);
  }
});

test("a name that only the legacy mapping knows leads to the store, in Unicode or punycode", async () => {
  const unicode = `${uniqueName("bücher")}.example`;
  const punycode = new URL(`https://${unicode}`).host;
  expect(domainToUnicode(punycode)).toBe(unicode);
  const legacyOnly = await createUser();
  await insertLegacyShop({
    shopifyDomain: ` ${store.shop.domain.toUpperCase()}`,
    allowedDomains: [`https://www.${unicode.toUpperCase()}/`],
    ownerEmail: legacyOnly.email,
    users: [{ email: legacyOnly.email }],
  });
  for (const domain of [unicode, punycode]) {
    expect((await call("kustomizer_auth", { domain }, { user: store.owner })).body.domain).toBe(store.domain);
    expect((await call("kustomizer_auth", { domain }, { user: legacyOnly })).body.reason).toBe("STORE_NOT_FOUND");
  }
});

test("a membership that is bound to an account does not pass to the address's next holder", async () => {
  const first = await addMember(store.domain, "admin");
  await call("sync_owner_stores_from_legacy", {}, { user: first });
  const movedTo = uniqueEmail();
  await sql`update auth.users set email = ${movedTo} where id = ${first.id}`;
  const asService = async (email: string) =>
    (await call("kustomizer_auth", { domain: store.domain, email }, service)).status;
  expect([await asService(movedTo), await asService(first.email)]).toEqual([200, 404]);

  const next = await createUser();
  await sql`update auth.users set email = ${first.email} where id = ${next.id}`;
  expect((await call("kustomizer_auth", { domain: store.domain }, { user: first })).status).toBe(200);
  expect((await call("kustomizer_auth", { domain: store.domain }, { user: next })).status).toBe(404);
});

test("an account that has changed its address keeps one row when it becomes the owner", async () => {
  const { domain } = await connectedStore();
  const [member, movedTo] = [await addMember(domain, "admin"), uniqueEmail()];
  await call("sync_owner_stores_from_legacy", {}, { user: member });
  await sql`update auth.users set email = ${movedTo} where id = ${member.id}`;
  await sql`select internal.transfer_store(internal.resolve_store(${[domain]}), ${movedTo})`;
  expect(await sql`select role from store_users where user_id = ${member.id}`).toEqual([{ role: "owner" }]);
});

test.each([
  ["email_confirmed_at = null", "EMAIL_NOT_CONFIRMED"],
  ["banned_until = now() + interval '1 day'", "AUTHENTICATION_REQUIRED"],
  ["deleted_at = now()", "AUTHENTICATION_REQUIRED"],
])("a token stops working once its user has %s", async (change, reason) => {
  const user = await addMember(store.domain, "admin");
  await sql(`update auth.users set ${change} where id = $1`, [user.id]);
  expect((await call("kustomizer_auth", { domain: store.domain }, { user })).body.reason).toBe(reason);
});
