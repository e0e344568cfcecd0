import { expect, test } from "vitest";
import { storesOn } from "../support/credentials.ts";
import { shopify } from "../support/stack.ts";

const newStore = storesOn();
const graphqlError = (code: string) => ({ errors: [{ message: "No", extensions: { code } }] });

// The last column is how many requests Shopify gets.
test.concurrent.each([
  [{ kind: "gateway-error", status: 502 }, 502, "SHOPIFY_UNAVAILABLE", 4],
  [{ kind: "drop" }, 502, "SHOPIFY_UNAVAILABLE", 4],
  [{ kind: "hang" }, 502, "SHOPIFY_UNAVAILABLE", 2],
  [{ kind: "malformed" }, 502, "SHOPIFY_UNAVAILABLE", 4],
  [{ kind: "redirect" }, 502, "SHOPIFY_UNAVAILABLE", 1],
  [{ kind: "respond", status: 200, body: { data: null } }, 502, "SHOPIFY_UNAVAILABLE", 4],
  [{ kind: "respond", status: 200, body: { data: {} } }, 502, "SHOPIFY_UNAVAILABLE", 4],
  [{ kind: "respond", status: 200, body: graphqlError("INTERNAL_SERVER_ERROR") }, 502, "SHOPIFY_UNAVAILABLE", 4],
  [
    { kind: "respond", status: 200, body: { data: { metaobjectByHandle: null }, ...graphqlError("ODD") } },
    502,
    "SHOPIFY_UNAVAILABLE",
    1,
  ],
  [{ kind: "respond", status: 403, body: "<html>Blocked</html>" }, 502, "SHOPIFY_UNAVAILABLE", 1],
  [{ kind: "respond", status: 403, body: { errors: "Requires merchant approval" } }, 422, "SHOPIFY_SCOPES_MISSING", 1],
  [{ kind: "respond", status: 403, body: { errors: "Forbidden" } }, 502, "SHOPIFY_SHOP_UNAVAILABLE", 1],
  [{ kind: "respond", status: 403, body: "Forbidden" }, 502, "SHOPIFY_SHOP_UNAVAILABLE", 1],
  [{ kind: "access-denied" }, 422, "SHOPIFY_SCOPES_MISSING", 1],
  [{ kind: "respond", status: 200, body: graphqlError("SHOP_INACTIVE") }, 502, "SHOPIFY_SHOP_UNAVAILABLE", 1],
] as const)("%j is answered with %i %s, and the store stays connected", async (fault, status, reason, requests) => {
  const store = await newStore();
  await shopify.addFault(store.shop, { on: "graphql", times: "until-cleared", ...fault });
  expect(await store.read()).toMatchObject({ status, body: { reason } });
  expect(await shopify.count(store.shop, "graphql")).toBe(requests);
  expect(await store.state()).toBe("connected");
});

test.each(["frozen", "locked", "closed"] as const)("a %s shop says so, and works when it reopens", async (status) => {
  const store = await newStore();
  await shopify.configure(store.shop, { status });
  expect((await store.read()).body).toMatchObject({ reason: "SHOPIFY_SHOP_UNAVAILABLE", details: { state: status } });
  await shopify.configure(store.shop, { status: "open" });
  expect(await store.use()).toBe("ok");
});

test.each([502, 503, 504])("one %i is retried", async (status) => {
  const store = await newStore();
  await shopify.addFault(store.shop, { on: "graphql", kind: "gateway-error", status });
  expect(await store.use()).toBe("ok");
});

test.each([
  { kind: "throttled", waitMs: 500 },
  { kind: "rate-limit", retryAfter: 0.5 },
] as const)("%j is waited out for as long as Shopify says", async (fault) => {
  const store = await newStore();
  await shopify.addFault(store.shop, { on: "graphql", ...fault });
  expect(await store.use()).toBe("ok");
  const [refused, retried] = (await shopify.requests(store.shop)).map(({ at }) => Date.parse(at));
  expect(retried - refused).toBeGreaterThanOrEqual(495);
});

test.each([
  { kind: "throttled", waitMs: 40_000 },
  { kind: "rate-limit", retryAfter: 40 },
] as const)("%j is too long to wait, so the caller is told when to return", async (fault) => {
  const store = await newStore();
  await shopify.addFault(store.shop, { on: "graphql", ...fault });
  const { status, body, headers } = await store.read();
  expect([status, body.reason, headers.get("retry-after")]).toEqual([429, "SHOPIFY_THROTTLED", "40"]);
  expect(body).not.toHaveProperty("metaobject");
});

test("a redirect from the token endpoint is not followed", async () => {
  const [store, other] = await Promise.all([newStore(), newStore()]);
  await store.expire();
  const location = `${shopify.origin}/${other.shop.domain}/admin/oauth/access_token`;
  await shopify.addFault(store.shop, { on: "token", kind: "redirect", location });
  expect(await store.use()).toBe("SHOPIFY_UNAVAILABLE");
  expect(await shopify.requests(other.shop)).toEqual([]);
});
