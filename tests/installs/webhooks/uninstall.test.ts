import { expect, test } from "vitest";
import { NOT_CONNECTED, storesOn } from "../../support/credentials.ts";
import { shopify } from "../../support/stack.ts";
import { finalize } from "../../support/stores.ts";
import { uniqueDomain, uniqueShop } from "../../support/unique.ts";
import { deliver } from "../../support/webhooks.ts";

const newStore = storesOn();
const unsentUninstall = async (shop) => (await shopify.uninstall(shop, { deliver: false })).webhook;

test("it deletes the credentials, keeps the store, and has its effect once however often it comes", async () => {
  const store = await newStore({ domain: uniqueDomain() });
  const webhook = await unsentUninstall(store.shop);
  const answers = await Promise.all(Array.from({ length: 6 }, () => deliver(webhook)));

  expect(answers.map(({ status }) => status)).toEqual(Array(6).fill(200));
  expect(answers.map(({ body }) => body).filter(({ outcome }) => outcome !== "duplicate")).toEqual([
    { ok: true, outcome: "applied", shopify_domain: store.shop.domain, revoked_domains: [store.domain] },
  ]);
  expect([await store.state(), await store.use()]).toEqual(["disconnected", NOT_CONNECTED]);
  expect(await store.actions()).toEqual(["store.created", "store.connected", "store.uninstalled"]);
});

test("an unknown shop gets 200", async () => {
  const shop = await shopify.createShop({ name: uniqueShop() });
  expect(await deliver(await unsentUninstall(shop))).toMatchObject({ status: 200, body: { revoked_domains: [] } });
});

test("one that comes after a reinstall is ignored, and the next uninstall is not", async () => {
  const store = await newStore();
  const late = await unsentUninstall(store.shop);
  await store.reinstall();
  expect((await deliver(late)).body).toMatchObject({ outcome: "outdated", revoked_domains: [] });
  expect(await store.use()).toBe("ok");
  await shopify.uninstall(store.shop);
  expect(await store.state()).toBe("disconnected");
});

test("a repeat is dropped after a reinstall, even with a later time on it", async () => {
  const store = await newStore();
  const { webhook } = await shopify.uninstall(store.shop);
  await store.reinstall();
  const headers = { "x-shopify-triggered-at": new Date().toISOString() };
  expect((await deliver(webhook, { headers })).body.outcome).toBe("duplicate");
  expect(await store.use()).toBe("ok");
});

test("a refresh since the uninstall's time does not make it look old", async () => {
  const store = await newStore();
  const webhook = await shopify.buildWebhook(store.shop, "app/uninstalled");
  await store.expire();
  expect(await store.use()).toBe("ok");
  expect((await deliver(webhook)).body.outcome).toBe("applied");
});

test.each([undefined, "yesterday", "2999-01-01T00:00:00.123456789Z"])(
  "with no id and the time %s, each uninstall counts and none blocks a reinstall",
  async (time) => {
    const store = await newStore();
    const headers = {
      "x-shopify-webhook-id": undefined,
      "x-shopify-event-id": undefined,
      "x-shopify-triggered-at": time,
    };
    for (let round = 0; round < 2; round++) {
      await deliver(await unsentUninstall(store.shop), { headers });
      expect(await store.state()).toBe("disconnected");
      await store.reinstall();
    }
  },
);

test("with both names null, an id past 2^53 finds its shop", async () => {
  const store = await newStore({ shop: { largeId: true } });
  const webhook = await shopify.buildWebhook(store.shop, "app/uninstalled", {
    payload: { domain: null, myshopify_domain: null },
  });
  expect(BigInt(Number(store.shop.id))).not.toBe(BigInt(store.shop.id));
  expect((await deliver(webhook)).body).toMatchObject({ shopify_domain: store.shop.domain, outcome: "applied" });
});

test("a custom domain in the body names no shop", async () => {
  const store = await newStore({ domain: uniqueDomain() });
  const other = await shopify.createShop({ name: uniqueShop(), primaryDomain: store.domain });
  expect((await deliver(await unsentUninstall(other))).body.outcome).toBe("unknown_shop");
  expect(await store.state()).toBe("connected");
});

test("an install that was being checked when its uninstall came is not saved", async () => {
  const shop = await shopify.createShop({ name: uniqueShop() });
  const tokens = await shopify.issueToken(shop);
  const hold = await shopify.hold(shop, { on: "graphql", when: "after" });
  const installing = finalize({ shop: shop.domain, ...tokens });
  await hold.reached();
  await shopify.uninstall(shop);
  await hold.release();
  expect((await installing).body.reason).toBe("INVALID_SHOPIFY_CREDENTIALS");
});
