// A caller who has just read a store has their next read sent to Shopify beside its access check.
import { afterAll, beforeAll, expect, test } from "vitest";
import { createUser } from "../support/accounts.ts";
import { createKey, withKey } from "../support/api-keys.ts";
import { call } from "../support/call.ts";
import { asFields, bareStore, contentOf, valuesOf } from "../support/content.ts";
import { storesOn } from "../support/credentials.ts";
import { shopify, sql, stack } from "../support/stack.ts";
import { addMember, finalize } from "../support/stores.ts";
import { uniqueDomain } from "../support/unique.ts";
import { startWatchedFunctions } from "../support/watched-functions.ts";

const OPEN_STORE = "/rest/v1/rpc/open_store";
const SECRET = "Only for the team";

let watched: Awaited<ReturnType<typeof startWatchedFunctions>>;
beforeAll(async () => {
  watched = await startWatchedFunctions();
});
afterAll(() => watched[Symbol.asyncDispose]());

const tokenStore = storesOn();
const as = (domain: string, options: object, more = {}) =>
  contentOf(domain, { ...options, origin: watched.origin }, more);

async function storeWithPage(title = SECRET) {
  const store = await bareStore();
  await store.saveTitle("home", title);
  return store;
}

/** Holds a request's access check until Shopify has its read, so this never ends if the read waits for the check. */
async function sentEarly(shop, request: () => Promise<unknown>, meanwhile = async () => {}) {
  await shopify.clearRequests(shop);
  const release = watched.holdCalls();
  const answer = request();
  await expect.poll(() => shopify.count(shop, "graphql"), { timeout: 20_000 }).toBe(1);
  await meanwhile();
  release();
  return answer;
}

/** Has the access check refuse a request, and says how many calls Shopify got for it. */
async function callsDespiteRefusal(shop, request: () => Promise<{ status: number }>) {
  await shopify.clearRequests(shop);
  watched.answers.set(OPEN_STORE, { status: 400, body: { code: "PT400", message: '{"reason":"STORE_NOT_FOUND"}' } });
  expect((await request()).status).toBe(404);
  watched.answers.clear();
  // A read that was sent at all was sent before this one.
  await fetch(`${shopify.origin}/`).then((response) => response.text());
  return shopify.count(shop, "graphql");
}

test.each(["get", "list", "definitions"])("a second %s starts early, and answers as the first did", async (name) => {
  const { shop, domain, owner: user } = await storeWithPage();
  const read = () => as(domain, { user })[name](name === "get" ? "home" : undefined);
  const first = await read();
  expect(first.status).toBe(200);

  watched.calls.length = 0;
  expect((await sentEarly(shop, read)).body).toEqual(first.body);
  expect([watched.calls, await shopify.count(shop, "graphql")]).toEqual([[OPEN_STORE], 1]);
});

test("only the same credential starts early, and only on the same store", async () => {
  const { shop, domain, owner: user } = await storeWithPage();
  const other = await bareStore({ owner: user });
  const member = await addMember(domain, "admin");
  const service = { headers: { "x-kustomizer-service-key": stack.env.KUSTOMIZER_SERVICE_KEY } };
  const [key, secondKey] = [await createKey({ domain, owner: user }), await createKey({ domain, owner: user })];
  for (const known of [
    as(domain, { user }),
    as(domain, withKey(key.text)),
    as(domain, service, { email: user.email }),
  ]) {
    expect((await known.get("home")).status).toBe(200);
  }

  for (const [asked, stranger] of [
    [shop, as(domain, { user: member })],
    [shop, as(domain, { user: await createUser() })],
    [shop, as(domain, withKey(secondKey.text))],
    [shop, as(domain, service, { email: member.email })],
    [other.shop, as(other.domain, { user })],
  ]) {
    expect(await callsDespiteRefusal(asked, () => stranger.get("home"))).toBe(0);
  }
});

test("a read that ends after its caller was refused does not let the next one start early", async () => {
  const { shop, domain, owner: user } = await storeWithPage();
  const read = () => as(domain, { user }).get("home");
  const hold = await shopify.hold(shop, { on: "graphql" });
  const slow = read();
  await hold.reached();
  await callsDespiteRefusal(shop, read);
  await hold.release();
  expect((await slow).status).toBe(200);
  expect(await callsDespiteRefusal(shop, read)).toBe(0);
});

test("a write never starts early, and neither does the read that it begins with", async () => {
  const { shop, domain, owner: user } = await storeWithPage();
  const content = as(domain, { user });
  const save = () => content.save("home", { fields: asFields({ title: "New" }) });
  expect([(await content.get("home")).status, (await save()).status]).toEqual([200, 200]);
  expect(await callsDespiteRefusal(shop, save)).toBe(0);
  expect(await callsDespiteRefusal(shop, () => content.remove("home"))).toBe(0);
});

test.each([
  ["a removal", 403, ({ domain, owner }, { email }) => call("remove_store_user", { domain, email }, { user: owner })],
  ["a sign-out", 401, (_, { id }) => sql`delete from auth.sessions where user_id = ${id}`],
  ["a Disconnect", 404, ({ domain, owner }) => call("store_disconnect", { domain }, { user: owner })],
  [
    "the licence's end",
    403,
    ({ owner }) => sql`update licenses set expires_at = now() where user_id = internal.person_at(${owner.email})`,
  ],
])("after %s the early answer is discarded, and no other read is sent", async (_, status, end) => {
  const store = await storeWithPage();
  const user = await addMember(store.domain, "reader");
  const read = () => as(store.domain, { user }).get("home");
  expect(valuesOf((await read()).body.metaobject).title).toBe(SECRET);

  const refused = await sentEarly(store.shop, read, () => end(store, user));
  expect([refused.status, JSON.stringify(refused.body).includes(SECRET)]).toEqual([status, false]);
  expect(await callsDespiteRefusal(store.shop, read)).toBe(0);
});

test("a name that has moved to another of the caller's stores gives that store's entry", async () => {
  const [first, name] = [await storeWithPage("First"), uniqueDomain()];
  const { owner: user } = first;
  const second = await bareStore({ owner: user });
  await second.saveTitle("home", "Second");
  await call("store_domain_add", { domain: first.domain, alias: name }, { user });
  const read = () => as(name, { user }).get("home");
  expect(valuesOf((await read()).body.metaobject).title).toBe("First");

  const { body } = await sentEarly(first.shop, read, async () => {
    await call("store_domain_remove", { domain: first.domain, alias: name }, { user });
    await call("store_domain_add", { domain: second.domain, alias: name }, { user });
  });
  expect(valuesOf(body.metaobject).title).toBe("Second");
});

test("with newer credentials the entry is read again", async () => {
  const { shop, domain, owner: user, editOutside } = await storeWithPage("Before");
  const read = () => as(domain, { user }).get("home");
  await read();
  const { body } = await sentEarly(shop, read, async () => {
    await editOutside("home", { title: "After" });
    expect((await finalize({ shop: shop.domain, ...(await shopify.issueToken(shop)) })).status).toBe(200);
  });
  expect(valuesOf(body.metaobject).title).toBe("After");
});

test("an early read that Shopify refuses renews nothing, unless its own check passes", async () => {
  const store = await tokenStore();
  const read = () => store.read(watched.origin);
  await read();
  const before = await store.row();
  await shopify.expireAccessTokens(store.shop);

  watched.answers.set(OPEN_STORE, { status: 503, body: {} });
  expect((await sentEarly(store.shop, read)).status).toBe(503);
  watched.answers.clear();
  expect([await shopify.count(store.shop, "token"), await store.row()]).toEqual([0, before]);

  // The first of these is the renewal, and the second leaves the new token open.
  expect([(await read()).status, (await read()).status]).toEqual([200, 200]);
  await shopify.expireAccessTokens(store.shop);
  expect((await sentEarly(store.shop, read)).status).toBe(200);
  expect(await shopify.count(store.shop, "refresh")).toBe(1);
});

test("a store that is only ever read early is still refreshed before its token expires", async () => {
  const store = await tokenStore();
  await store.read(watched.origin);
  await store.nearExpiry();
  expect((await sentEarly(store.shop, () => store.read(watched.origin))).status).toBe(200);
  await expect.poll(() => shopify.count(store.shop, "refresh")).toBe(1);
});

test("an early read that fails is tried again only once its check has passed", async () => {
  const [store, other] = [await tokenStore(), await tokenStore()];
  const read = () => store.read(watched.origin);
  await read();
  await shopify.addFault(store.shop, { on: "graphql", kind: "gateway-error" });
  expect((await sentEarly(store.shop, read)).status).toBe(200);
  expect(await shopify.count(store.shop, "graphql")).toBe(2);

  await shopify.addFault(store.shop, { on: "graphql", kind: "gateway-error" });
  watched.answers.set(OPEN_STORE, { status: 503, body: {} });
  await sentEarly(store.shop, read);
  watched.answers.clear();
  // Its own retries make this last longer than the discarded read would have waited for one.
  await shopify.addFault(other.shop, { on: "graphql", kind: "gateway-error", times: 3 });
  expect((await other.read(watched.origin)).status).toBe(200);
  expect(await shopify.count(store.shop, "graphql")).toBe(1);
});
