import { describe, expect, test } from "vitest";
import { NOT_CONNECTED, RECONNECT, storesOn } from "../support/credentials.ts";
import { functionLog, shopify } from "../support/stack.ts";
import { finalize } from "../support/stores.ts";

const newStore = storesOn();

test("a token that is far from expiry is not refreshed", async () => {
  const store = await newStore();
  expect(await store.use()).toBe("ok");
  expect(await store.row()).toMatchObject({ lease_id: null });
  expect(await shopify.count(store.shop, "token")).toBe(0);
});

test("a token near expiry is refreshed once, and nobody waits for it", async () => {
  const store = await newStore();
  const { version } = await store.row();
  await store.nearExpiry();
  const hold = await shopify.hold(store.shop, { on: "token" });

  expect(await store.use()).toBe("ok");
  await hold.reached();
  expect(await Promise.all([store.use(), store.use(), store.use()])).toEqual(["ok", "ok", "ok"]);
  expect((await store.row()).version).toBe(version);

  await hold.release();
  await expect.poll(async () => (await store.row()).version).not.toBe(version);
  expect(await shopify.count(store.shop, "refresh")).toBe(1);
});

test("an early refresh that fails troubles nobody, and is not repeated at once", async () => {
  const store = await newStore();
  await store.nearExpiry();
  await shopify.addFault(store.shop, { on: "token", kind: "respond", status: 400, body: { error: "odd" } });
  expect(await store.use()).toBe("ok");
  await expect.poll(async () => (await store.row()).failure_reason).toBe("SHOPIFY_UNAVAILABLE");
  expect(await store.use()).toBe("ok");
  expect(await shopify.count(store.shop, "refresh")).toBe(1);
});

test("50 requests that find the token expired, across two processes, share one refresh", async () => {
  const store = await newStore();
  await store.expire();
  await shopify.addFault(store.shop, { on: "token", kind: "delay", ms: 300 });
  expect(await Promise.all(Array.from({ length: 50 }, () => store.use()))).toEqual(Array(50).fill("ok"));
  expect(await shopify.count(store.shop, "refresh")).toBe(1);
  expect(await shopify.count(store.shop, "graphql")).toBe(50);
});

test("a 401 gets one refresh and one retry", async () => {
  const store = await newStore();
  await shopify.expireAccessTokens(store.shop);
  expect(await store.use()).toBe("ok");
  expect(await shopify.requests(store.shop)).toMatchObject([
    { endpoint: "graphql", status: 401 },
    { operation: "refresh", status: 200 },
    { endpoint: "graphql", status: 200 },
  ]);
});

test("a second 401 is not retried, and does not mark the store", async () => {
  const store = await newStore();
  const body = { errors: "[API] Invalid API key or access token" };
  await shopify.addFault(store.shop, { on: "graphql", kind: "respond", status: 401, body, times: "until-cleared" });
  expect(await store.use()).toBe("SHOPIFY_UNAVAILABLE");
  expect(await shopify.count(store.shop, "graphql")).toBe(2);
  expect(await shopify.count(store.shop, "refresh")).toBe(1);
  expect(await store.state()).toBe("connected");
});

describe.each(["same-pair", "new-pair"] as const)("when a repeated refresh gives the %s", (retriedRefresh) => {
  const shop = { settings: { retriedRefresh } };

  test.each([{ kind: "lost-answer" }, { kind: "drop", when: "after" }, { kind: "malformed", when: "after" }] as const)(
    "a $kind is retried with the same refresh token",
    async (fault) => {
      const store = await newStore({ shop });
      await store.expire();
      await shopify.addFault(store.shop, { on: "token", ...fault });
      expect(await store.use()).toBe("ok");
      expect(await shopify.count(store.shop, "refresh")).toBe(2);
      await store.expire();
      expect(await store.use()).toBe("ok");
    },
  );

  test("when every answer is lost, a later request recovers", async () => {
    const store = await newStore({ shop });
    await store.expire();
    await shopify.addFault(store.shop, { on: "token", kind: "lost-answer", times: "until-cleared" });
    expect(await store.use()).toBe("SHOPIFY_UNAVAILABLE");
    expect(await store.state()).toBe("connected");
    await shopify.clearFaults(store.shop);
    expect(await store.use()).toBe("ok");
  });

  test("a refresh that reaches Shopify after its lease has passed to another does no harm", async () => {
    const store = await newStore({ shop });
    await store.expire();
    const hold = await shopify.hold(store.shop, { on: "token" });
    const slow = store.use();
    await hold.reached();
    await store.set("lease_expires_at = now()");
    expect(await store.use()).toBe("ok");
    await hold.release();
    expect(await slow).toBe("ok");

    await store.expire();
    expect(await store.use()).toBe("ok");
  });
});

describe("only a definite refusal marks a store", () => {
  test.each(["expiring", "non-expiring"] as const)("a missed uninstall does, for an %s token", async (kind) => {
    const store = await newStore({ token: { kind } });
    await shopify.uninstall(store.shop, { deliver: false });
    expect(await store.read()).toMatchObject({ status: 409, body: { reason: RECONNECT } });
    expect(await store.state()).toBe("needs_reconnect");

    await shopify.clearRequests(store.shop);
    expect(await store.use()).toBe(RECONNECT);
    expect(await shopify.requests(store.shop)).toEqual([]);
    await store.reinstall();
    expect([await store.use(), await store.state()]).toEqual(["ok", "connected"]);
  });

  test("400 invalid_grant does", async () => {
    const store = await newStore();
    await store.expire();
    await shopify.addFault(store.shop, { on: "token", kind: "respond", status: 400, body: { error: "invalid_grant" } });
    expect([await store.use(), await store.state()]).toEqual([RECONNECT, "needs_reconnect"]);
  });

  test.concurrent.each([
    ["SHOPIFY_UNAVAILABLE", { kind: "gateway-error" }],
    ["SHOPIFY_UNAVAILABLE", { kind: "drop" }],
    ["SHOPIFY_UNAVAILABLE", { kind: "hang" }],
    ["SHOPIFY_UNAVAILABLE", { kind: "redirect" }],
    ["SHOPIFY_UNAVAILABLE", { kind: "respond", status: 401, body: "<html>Unauthorized</html>" }],
    ["SHOPIFY_UNAVAILABLE", { kind: "respond", status: 400, body: { error: "invalid_request" } }],
    ["SHOPIFY_UNAVAILABLE", { kind: "respond", status: 200, body: { access_token: "alone" } }],
    ["SHOPIFY_THROTTLED", { kind: "rate-limit", retryAfter: 60 }],
    ["SHOPIFY_SHOP_UNAVAILABLE", { kind: "respond", status: 402 }],
    ["SERVICE_UNAVAILABLE", { kind: "respond", status: 401, body: { error: "invalid_client" } }],
  ] as const)("%s from the token endpoint's %j does not", async (reason, fault) => {
    const store = await newStore();
    await store.expire();
    await shopify.addFault(store.shop, { on: "token", times: "until-cleared", ...fault });
    expect([await store.use(), await store.state()]).toEqual([reason, "connected"]);
    await shopify.clearFaults(store.shop);
    expect(await store.use()).toBe("ok");
  });

  test("a gateway's 401 page does not, even for a token that cannot be refreshed", async () => {
    const store = await newStore({ token: { kind: "non-expiring" } });
    const page = { status: 401, body: "<html>Unauthorized</html>" };
    await shopify.addFault(store.shop, { on: "graphql", kind: "respond", times: "until-cleared", ...page });
    expect([await store.use(), await store.state()]).toEqual(["SHOPIFY_UNAVAILABLE", "connected"]);
  });
});

describe("while a refresh is under way", () => {
  async function refreshing(when: "before" | "after") {
    const store = await newStore();
    await store.expire();
    const hold = await shopify.hold(store.shop, { on: "token", when });
    const using = store.use();
    await hold.reached();
    return { store, finish: () => hold.release().then(() => using) };
  }

  test.each(["before", "after"] as const)("an uninstall stays, %s Shopify has rotated the token", async (when) => {
    const { store, finish } = await refreshing(when);
    await shopify.uninstall(store.shop);
    expect(await finish()).toBe(NOT_CONNECTED);
    expect(await store.row()).toBeUndefined();
  });

  test.each(["before", "after"] as const)("a reinstall stays, %s Shopify has rotated the token", async (when) => {
    const { store, finish } = await refreshing(when);
    await shopify.uninstall(store.shop);
    await store.reinstall();
    const reinstalled = await store.row();
    expect(await finish()).toBe("ok");
    expect(await store.row()).toEqual(reinstalled);
  });
});

test.each(["checked", "saved"])(
  "of two installs that cross, the later grant works though it is %s first",
  async (how) => {
    const store = await newStore();
    const [earlier, later] = [await shopify.issueToken(store.shop), await shopify.issueToken(store.shop)];
    const hold = await shopify.hold(store.shop, { on: "graphql" });
    const first = finalize({ shop: store.shop.domain, ...later });
    await hold.reached();
    if (how === "saved") await hold.release().then(() => first);
    expect((await finalize({ shop: store.shop.domain, ...earlier })).status).toBe(200);
    await hold.release();
    expect((await first).status).toBe(200);

    await store.expire();
    expect(await store.use()).toBe("ok");
    expect((await store.row()).rival_tokens).toBeNull();
  },
);

test("no token is in a failure's answer, in the log or in the row", async () => {
  const store = await newStore();
  await store.expire();
  expect(await store.use()).toBe("ok");
  await store.expire();
  const tokens = (await shopify.tokens(store.shop)).map(({ value }) => value);
  const body = { error: tokens.join(), error_description: tokens.join() };
  await shopify.addFault(store.shop, { on: "token", kind: "respond", status: 400, body });
  const { body: answer } = await store.read();
  await expect.poll(functionLog).toContain(answer.request_id);

  const written = JSON.stringify([answer, await store.row()]) + (await functionLog());
  expect(tokens.filter((token) => written.includes(token))).toEqual([]);
});
