import { createServer } from "node:net";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { LOOPBACK, listenOnLoopback } from "../../local/network/loopback.ts";
import { createUser, mailTo } from "../support/accounts.ts";
import { call } from "../support/call.ts";
import { RECONNECT, storesOn } from "../support/credentials.ts";
import { type PrivateStack, startPrivateStack } from "../support/private-stack.ts";
import { uniqueEmail } from "../support/unique.ts";

// A run of maintenance reaches every store, so these tests have a stack to themselves.
let own: PrivateStack;
beforeAll(async () => {
  own = await startPrivateStack({ SUPPORT_URL: "help@kustomizer.example" });
});
afterAll(() => own?.stop());

async function maintain(origin = own.info.url) {
  const headers = { "x-maintenance-secret": own.info.env.MAINTENANCE_SECRET };
  return (await call("maintenance", {}, { origin, headers })).body;
}

async function originWith(settings) {
  const functions = await own.startFunctions(settings);
  onTestFinished(functions.close);
  return functions.origin;
}

async function brokenMail() {
  const server = createServer((socket) => socket.end("421 Not now\r\n"));
  const port = await listenOnLoopback(server);
  onTestFinished(() => void server.close());
  return originWith({ SMTP_URL: `smtp://${LOOPBACK}:${port}` });
}

const makeDue = () => own.sql`update internal.owner_mails set send_at = now()`;

async function ownedStore() {
  const owner = await createUser({ on: own.info });
  const store = await storesOn(own.info)({ owner, shop: { email: owner.email } });
  const { shop } = store;
  return {
    ...store,
    told: async () => (await mailTo(owner.email, own.info)).filter(({ subject }) => subject.startsWith(shop.domain)),
    async loseToken() {
      await own.shopify.uninstall(shop, { deliver: false });
      expect(await Promise.all([store.use(), store.use(), store.use()])).toEqual(Array(3).fill(RECONNECT));
    },
    async sell() {
      await own.shopify.uninstall(shop);
      await own.shopify.updateShop(shop, { email: uniqueEmail("buyer") });
      await store.reinstall();
    },
    async takeOver(origin: string) {
      const user = { token: await own.shopify.idToken(shop) };
      expect((await call("store_take_over", { keep_team: true }, { user, origin })).status).toBe(200);
    },
  };
}

test("a store that needs reconnecting: one mail, from maintenance, and one more the next time", async () => {
  const store = await ownedStore();
  const { domain } = store.shop;
  await store.loseToken();
  expect(await store.told()).toEqual([]);

  const runs = await Promise.all([maintain(), maintain()]);
  expect(runs[0].mailed + runs[1].mailed).toBe(1);
  await store.use();
  await makeDue();
  await maintain();
  const [mail, ...others] = await store.told();
  expect(others).toEqual([]);
  expect(mail).toMatchObject({ subject: `${domain} needs reconnecting to Kustomizer`, html: "" });
  expect(mail.text).toMatch(/Help: help@kustomizer.example/);
  expect(mail.links).toEqual([
    `${own.info.env.SHOPIFY_ORIGIN_OVERRIDE}/${domain}/admin/apps/${own.info.env.SHOPIFY_APP_CLIENT_ID}`,
    `${own.info.url}/app/stores/${domain}`,
  ]);

  await store.reinstall();
  await store.loseToken();
  await maintain();
  expect(await store.told()).toHaveLength(2);
});

test.each([
  ["it is reconnected", (store) => store.reinstall()],
  ["the uninstall's webhook arrives", (store) => own.shopify.sendWebhook(store.shop, "app/uninstalled")],
])("no mail goes if %s first", async (_, end) => {
  const store = await ownedStore();
  await store.loseToken();
  await end(store);
  expect(await maintain()).toMatchObject({ mailed: 0, failed: 0 });
  expect([await store.told(), await own.sql`select from internal.owner_mails`]).toEqual([[], []]);
});

test("a hold is told once, however often the app is installed again meanwhile", async () => {
  const store = await ownedStore();
  await store.sell();
  await maintain();
  await store.reinstall();
  await maintain();
  expect(await store.told()).toMatchObject([{ subject: `${store.shop.domain} is on hold on Kustomizer` }]);
});

test("a take-over succeeds while mail is down, and is told once when mail is back", async () => {
  const [store, broken] = await Promise.all([ownedStore(), brokenMail()]);
  await store.sell();
  await store.takeOver(broken);
  const waiting = () => own.sql`select event, attempts, send_at > now() as is_later from internal.owner_mails`;
  await expect.poll(waiting).toEqual([{ event: "taken_with_team", attempts: 1, is_later: true }]);

  await makeDue();
  expect(await maintain(broken)).toMatchObject({ mailed: 0, failed: 1 });
  expect(await maintain()).toMatchObject({ mailed: 0 });
  await makeDue();
  expect(await maintain()).toMatchObject({ mailed: 1, failed: 0 });
  expect(await store.told()).toMatchObject([{ text: expect.stringContaining("You are now an admin") }]);
  expect(await waiting()).toEqual([]);
});

test("with no mail server set, nothing piles up", async () => {
  const [store, silent] = await Promise.all([ownedStore(), originWith({ SMTP_URL: undefined })]);
  await store.loseToken();
  expect(await maintain(silent)).toMatchObject({ mailed: 0, failed: 0 });
  expect([await store.told(), await own.sql`select from internal.owner_mails`]).toEqual([[], []]);
});
