import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { generateKey } from "../../supabase/functions/_shared/platform/crypto/key-ring.ts";
import { call } from "../support/call.ts";
import { readWith, saveTitle, startPartner } from "../support/partners.ts";
import { type PrivateStack, startPrivateStack } from "../support/private-stack.ts";
import { connectedStore } from "../support/stores.ts";

// `maintenance` and a change of key reach every partner, so these tests have the database to themselves.
let own: PrivateStack;
let on: Parameters<typeof readWith>[2];

beforeAll(async () => {
  own = await startPrivateStack({}, { functionProcesses: 2 });
  on = { ...own.info, dataDir: own.dataDir };
});
afterAll(() => own?.stop());

const DOWN = () => new Response(null, { status: 503 });

async function setUp(options: Parameters<typeof startPartner>[0] = {}) {
  await own.sql`delete from internal.partners`;
  const [store, partner] = await Promise.all([connectedStore({ on }), startPartner({ syncs: true, ...options, on })]);
  return {
    store,
    partner,
    save: (title: string) => saveTitle(store.domain, title, { user: store.owner, origin: on.url }),
    titles: () => partner.received.filter(({ event }) => event === "sync").map(({ text }) => /title-\w+/.exec(text)[0]),
    deliveries: async () => (await partner.listedFor(store)).deliveries,
  };
}

async function maintain(origin = on.url) {
  const headers = { "x-maintenance-secret": on.env.MAINTENANCE_SECRET };
  const { status, body } = await call("maintenance", {}, { headers, origin });
  expect(status).toBe(200);
  return body;
}

/** Waits until no process is sending. */
function settle() {
  return expect.poll(() => own.sql`select from internal.partner_connections where lease_id is not null`).toEqual([]);
}

function endBackoff() {
  return own.sql`update internal.partner_connections set deliver_at = now() where deliver_at is not null`;
}

function secrets() {
  return own.sql`select sealed from internal.partner_secrets`;
}

test("a partner that is down at approval gets its token after it returns, and the token is then erased", async () => {
  const { store, partner, deliveries } = await setUp();
  await partner.example.connect(store.domain);
  partner.overrides.approved = DOWN;
  expect((await partner.decide(store, "approve")).body.status).toBe("active");
  await expect.poll(deliveries).toMatchObject({ waiting: 1, next_event: "approved", failures: 1 });
  expect((await deliveries()).last_failure).toBe(`${partner.name} answered with status 503.`);
  const token = partner.received.at(-1).body.access_token;
  expect(await secrets()).toEqual([{ sealed: expect.stringMatching(/^v1\./) }]);
  expect(JSON.stringify([await secrets(), await own.sql`table internal.partner_deliveries`])).not.toContain(token);
  expect(await maintain()).toMatchObject({ delivered: 0, failed: 1 });

  partner.overrides.approved = undefined;
  expect(await maintain()).toMatchObject({ delivered: 1, failed: 0, remaining: 0 });
  expect(partner.tokenFor(store)).toBe(token);
  expect((await readWith(token, store.domain, on)).status).toBe(200);
  expect(await secrets()).toEqual([]);
  expect(await deliveries()).toMatchObject({ waiting: 0, failures: 0, last_failure: null, next_attempt_at: null });
});

test("changes wait behind the approval, and each arrives once and in order though maintenance runs twice", async () => {
  const { store, partner, save, titles } = await setUp({ auth: "hmac" });
  await partner.example.connect(store.domain);
  partner.overrides.approved = DOWN;
  await partner.decide(store, "approve");
  const saved = ["title-a", "title-b", "title-c", "title-d"];
  for (const title of saved) expect((await save(title)).status).toBe(200);
  await settle();
  expect(titles()).toEqual([]);

  partner.overrides.approved = undefined;
  await endBackoff();
  await Promise.all([maintain(), maintain()]);
  await expect.poll(titles).toEqual(saved);
  expect(partner.events().slice(-5)).toEqual(["approved", "sync", "sync", "sync", "sync"]);
});

test("the waits grow to an hour, a save does not cut them short, and after three days we give up", async () => {
  const { store, partner, save, deliveries } = await setUp();
  await partner.example.connect(store.domain);
  partner.overrides.approved = DOWN;
  await partner.decide(store, "approve");
  await settle();
  for (const seconds of [0, 5, 15, 45, 135, 405, 1215, 3600, 3600]) {
    await endBackoff();
    const before = Date.now();
    await maintain();
    const failedAt = Date.parse((await deliveries()).next_attempt_at) - seconds * 1000;
    expect(failedAt).toBeGreaterThanOrEqual(before);
    expect(failedAt).toBeLessThanOrEqual(Date.now());
  }
  await save("title-a");
  await maintain();
  expect(await deliveries()).toMatchObject({ waiting: 2, failures: 10, abandoned: null });

  await own.sql`update internal.partner_deliveries set created_at = created_at - interval '3 days'`;
  await endBackoff();
  await maintain();
  expect(await deliveries()).toMatchObject({ waiting: 0, abandoned: { event: "approved" } });
  expect(await secrets()).toEqual([]);
});

test("a disconnect drops the approval and the changes that were waiting", async () => {
  const { store, partner, save, deliveries } = await setUp();
  await partner.example.connect(store.domain);
  partner.overrides.approved = DOWN;
  await partner.decide(store, "approve");
  await save("title-a");
  await partner.decide(store, "disconnect");
  partner.overrides.approved = undefined;
  await expect.poll(deliveries).toMatchObject({ waiting: 0 });

  await maintain();
  expect(partner.events().filter((event) => event !== "approved")).toEqual(["verify", "disconnect"]);
  expect(partner.events().at(-1)).toBe("disconnect");
  expect(await secrets()).toEqual([]);
});

test("a disconnect takes effect while its approval is on the way, and is sent after it", async () => {
  const { store, partner } = await setUp();
  await partner.example.connect(store.domain);
  const held = Promise.withResolvers<void>();
  partner.overrides.approved = (_call, usual) => held.promise.then(usual);
  const approving = partner.decide(store, "approve");
  await expect.poll(partner.events).toEqual(["verify", "approved"]);

  expect((await partner.decide(store, "disconnect")).body.status).toBe("disconnected");
  expect((await readWith(partner.received[1].body.access_token, store.domain, on)).status).toBe(401);
  expect(partner.events()).toEqual(["verify", "approved"]);
  held.resolve();
  await approving;
  await expect.poll(partner.events).toEqual(["verify", "approved", "disconnect"]);
  await expect.poll(() => partner.example.shops.get(store.domain).connected).toBe(false);
});

test.for([
  ["nonce", "merchant"],
  ["nonce", "partner"],
  ["token", "merchant"],
  ["token", "partner"],
] as const)("an old disconnect never ends a new connection (%s, %s)", async ([connect, initiator]) => {
  const { store, partner, deliveries } = await setUp({ connect });
  await partner.decide(store, "connect");
  partner.overrides.disconnect = DOWN;
  await partner.decide(store, "disconnect");
  await expect.poll(deliveries).toMatchObject({ failures: 1 });

  if (initiator === "partner") await partner.example.connect(store.domain);
  await partner.decide(store, initiator === "partner" ? "approve" : "connect");
  await settle();
  partner.overrides.disconnect = undefined;
  await maintain();
  expect(await deliveries()).toMatchObject({ waiting: 0 });
  expect(partner.example.shops.get(store.domain)).toMatchObject({
    connected: true,
    [connect === "nonce" ? "kustomizerToken" : "ownToken"]: expect.any(String),
  });
});

test("a waiting disconnect goes before a handshake, and is not retried during it", async () => {
  const { store, partner } = await setUp();
  await partner.decide(store, "connect");
  partner.overrides.disconnect = DOWN;
  partner.overrides.connect = () => Response.json({ success: true });
  await partner.decide(store, "disconnect");
  await settle();
  await partner.decide(store, "connect");
  await maintain();
  expect(partner.events()).toEqual(["connect", "disconnect", "disconnect", "connect"]);
});

test("a delivery whose process died is sent again once its lease lapses", async () => {
  const { store, partner } = await setUp();
  await partner.example.connect(store.domain);
  partner.overrides.approved = DOWN;
  await partner.decide(store, "approve");
  await settle();
  partner.overrides.approved = undefined;
  await own.sql`select take_partner_delivery(id) from internal.partner_connections`;
  expect((await maintain()).delivered).toBe(0);

  await own.sql`update internal.partner_connections set lease_expires_at = now()`;
  expect((await maintain()).delivered).toBe(1);
});

test("a request expires after 30 days, its token is erased, and the partner may ask again", async () => {
  const { store, partner } = await setUp({ connect: "token" });
  const age = (days: number) =>
    own.sql`update internal.partner_connections set request_expires_at = request_expires_at - make_interval(days => ${days})`;
  await partner.example.connect(store.domain);
  await age(29);
  expect(await partner.statusOf(store)).toBe("pending_merchant_approval");
  await age(1);
  expect(await partner.statusOf(store)).toBe("expired");
  expect((await partner.decide(store, "approve")).body.reason).toBe("PARTNER_REQUEST_EXPIRED");

  expect(await maintain()).toMatchObject({ requests_expired: 1 });
  expect(await secrets()).toEqual([]);
  expect(await partner.statusOf(store)).toBe("expired");
  await partner.example.connect(store.domain);
  expect((await partner.decide(store, "approve")).body.status).toBe("active");
});

// Last, since it leaves the stack's own key behind.
test("a change of key covers HMAC keys, partners' tokens and tokens that wait for delivery", async () => {
  const { store, partner: pushed, titles } = await setUp({ auth: "hmac", connect: "token" });
  const waiting = await startPartner({ on });
  await pushed.decide(store, "connect");
  await waiting.example.connect(store.domain);
  waiting.overrides.approved = DOWN;
  await waiting.decide(store, "approve");
  await settle();
  expect(await secrets()).toHaveLength(3);

  const SHOPIFY_TOKEN_ENCRYPTION_KEY = generateKey();
  const [both, onlyNew] = await Promise.all(
    [on.env.SHOPIFY_TOKEN_ENCRYPTION_KEY, undefined].map((SHOPIFY_TOKEN_ENCRYPTION_KEY_LEGACY) =>
      own.startFunctions({ SHOPIFY_TOKEN_ENCRYPTION_KEY, SHOPIFY_TOKEN_ENCRYPTION_KEY_LEGACY }),
    ),
  );
  onTestFinished(async () => void (await Promise.all([both.close(), onlyNew.close()])));
  await maintain(both.origin);

  waiting.overrides.approved = undefined;
  expect(await maintain(onlyNew.origin)).toMatchObject({ delivered: 1 });
  const options = { headers: { "x-api-key": waiting.tokenFor(store) }, origin: onlyNew.origin };
  expect((await call("kustomizer_auth", { domain: store.domain }, options)).status).toBe(200);
  await saveTitle(store.domain, "title-a", { user: store.owner, origin: onlyNew.origin });
  await expect.poll(() => pushed.example.shops.get(store.domain).metaobjects).toBeDefined();
  expect(titles()).toEqual(["title-a"]);
});

test("an approval does not wait behind the disconnect of an earlier request", async () => {
  const { store, partner } = await setUp();
  partner.overrides.disconnect = DOWN;
  await partner.example.connect(store.domain);
  await partner.decide(store, "reject");
  await settle();
  await partner.example.connect(store.domain);
  await partner.decide(store, "approve");
  await expect.poll(() => partner.tokenFor(store)).toMatch(/^kpt_/);
});

test.each([
  ["token", { waiting: 0, failures: 0 }],
  ["nonce", { waiting: 1, failures: 1 }],
] as const)(
  "a partner in %s mode with no approved path is asked again only if it would miss our token",
  async (connect, left) => {
    const { store, partner, deliveries } = await setUp({ connect });
    partner.overrides.approved = partner.overrides.disconnect = () => new Response(null, { status: 404 });
    await partner.example.connect(store.domain);
    await partner.decide(store, "approve");
    await expect.poll(deliveries).toMatchObject(left);
    await partner.decide(store, "disconnect");
    await expect.poll(deliveries).toMatchObject({ waiting: 0, failures: 0 });
  },
);

test("a partner has heard of its own disconnect by the time that it is answered", async () => {
  const { store, partner } = await setUp();
  await partner.decide(store, "connect");
  await partner.send("disconnect", { shop_domain: store.domain });
  expect(partner.events().at(-1)).toBe("disconnect");
});
