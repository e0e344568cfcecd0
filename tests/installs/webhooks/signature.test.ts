import { createHmac } from "node:crypto";
import { expect, onTestFinished, test } from "vitest";
import { storesOn } from "../../support/credentials.ts";
import { shopify, stack, startFunctions } from "../../support/stack.ts";
import { uniqueName } from "../../support/unique.ts";
import { deliver } from "../../support/webhooks.ts";

const newStore = storesOn();
const HMAC = "x-shopify-hmac-sha256";

function withBody(webhook, body: string) {
  const signature = createHmac("sha256", stack.env.SHOPIFY_WEBHOOK_SECRET).update(body).digest("base64");
  return { ...webhook, body, headers: { ...webhook.headers, [HMAC]: signature } };
}

test.each(["app/uninstalled", "shop/redact"] as const)("%s is refused without its own signature", async (topic) => {
  const store = await newStore();
  const webhook = await shopify.buildWebhook(store.shop, topic);
  const hex = Buffer.from(webhook.headers[HMAC], "base64").toString("hex");
  const answers = await Promise.all([
    ...[undefined, "", "not base64!", hex].map((signature) => deliver(webhook, { headers: { [HMAC]: signature } })),
    deliver({ ...webhook, body: `${webhook.body}\n` }),
    deliver({ ...webhook, body: "{" }),
    deliver(await shopify.buildWebhook(store.shop, topic, { secret: uniqueName("other") })),
  ]);
  for (const answer of answers) expect(answer).toMatchObject({ status: 401, body: { reason: "INVALID_WEBHOOK_HMAC" } });
  expect(await store.state()).toBe("connected");
});

test("the signature is of the bytes as they were sent", async () => {
  const store = await newStore();
  const { webhook } = await shopify.uninstall(store.shop, { deliver: false });
  const body = `\uFEFF{ "name" : "Caf\u00e9 \\u00e9 \\/ \u{1F6CD}",\r\n\t"id": ${store.shop.id}, "weight": 1.50 }\n`;
  expect((await deliver(withBody(webhook, body))).body.revoked_domains).toEqual([store.domain]);
});

test("a signed body that is no webhook is refused", async () => {
  const webhook = await shopify.buildWebhook((await newStore()).shop, "app/uninstalled");
  expect((await deliver(withBody(webhook, "{"))).body.reason).toBe("INVALID_JSON");
  for (const body of ["{}", "[]", '{"id":-1}', '{"id":1e30}']) {
    expect((await deliver(withBody(webhook, body))).body.reason, body).toBe("VALIDATION_ERROR");
  }
});

test("during a rotation either secret may sign, and no other", async () => {
  const [current, previous] = [uniqueName("current"), uniqueName("previous")];
  const { origin, close } = await startFunctions({
    SHOPIFY_WEBHOOK_SECRET: current,
    SHOPIFY_WEBHOOK_SECRET_PREVIOUS: previous,
  });
  onTestFinished(close);
  const { shop } = await newStore();
  const statuses = [current, previous, stack.env.SHOPIFY_WEBHOOK_SECRET].map(async (secret) => {
    return (await deliver(await shopify.buildWebhook(shop, "app/uninstalled", { secret }), { origin })).status;
  });
  expect(await Promise.all(statuses)).toEqual([200, 200, 401]);
});

test("one shop's body with another's domain in the header leaves the other untouched", async () => {
  const [one, other] = await Promise.all([newStore(), newStore()]);
  const { webhook } = await shopify.uninstall(one.shop, { deliver: false });
  await deliver(webhook, { headers: { "x-shopify-shop-domain": other.shop.domain } });
  expect([await one.state(), await other.state()]).toEqual(["disconnected", "connected"]);
});

test.each([
  ["customers/redact", "app/uninstalled"],
  ["app/scopes_update", "app/uninstalled"],
  ["customers/redact", "shop/redact"],
  ["app/scopes_update", "shop/redact"],
  ["app/uninstalled", "shop/redact"],
  ["shop/redact", "app/scopes_update"],
] as const)("the body of %s does not pass as %s", async (signed, claimed) => {
  const { shop } = await newStore();
  const { url } = await shopify.buildWebhook(shop, claimed);
  const webhook = { ...(await shopify.buildWebhook(shop, signed)), url };
  expect((await deliver(webhook, { headers: { "x-shopify-topic": claimed } })).status).toBe(422);
});

test("headers without the x- give the signature, the topic, the id and the time", async () => {
  const { shop } = await newStore({ shop: { settings: { webhookHeaders: "shopify" } } });
  const outcome = async (webhook, headers = {}) => (await deliver(webhook, { headers })).body.outcome;
  for (const missing of ["shopify-event-id", "shopify-webhook-id"]) {
    const webhook = await shopify.buildWebhook(shop, "customers/redact");
    expect(Object.keys(webhook.headers).filter((name) => name.startsWith("x-"))).toEqual([]);
    const without = { [missing]: undefined };
    expect([await outcome(webhook, without), await outcome(webhook, without)]).toEqual(["applied", "duplicate"]);
  }
  const late = await shopify.buildWebhook(shop, "app/uninstalled", { triggeredAt: "2020-01-01T00:00:00Z" });
  expect(await outcome(late)).toBe("outdated");
  expect(await outcome(await shopify.buildWebhook(shop, "app/uninstalled"))).toBe("applied");
});
