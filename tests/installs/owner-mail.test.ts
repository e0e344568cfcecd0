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
    owner,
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

test("no mail goes if it is reconnected first", async () => {
  const store = await ownedStore();
  await store.loseToken();
  await store.reinstall();
  expect(await maintain()).toMatchObject({ mailed: 0, failed: 0 });
  expect([await store.told(), await own.sql`select from internal.owner_mails`]).toEqual([[], []]);
});

test("an uninstall is told once, with its deadline and what has ended, in place of the need to reconnect", async () => {
  const store = await ownedStore();
  const { domain } = store.shop;
  await store.loseToken();
  await own.shopify.sendWebhook(store.shop, "app/uninstalled");
  await maintain();
  await own.shopify.sendWebhook(store.shop, "app/uninstalled");
  await maintain();

  const [{ uninstalled_at }] = await own.sql`
    select min(triggered_at) as uninstalled_at from internal.webhook_receipts where shopify_domain = ${domain}`;
  const deadline = new Date(uninstalled_at.getTime() + 48 * 3600_000).toUTCString();
  const [mail, ...others] = await store.told();
  expect([mail?.subject, others]).toEqual([`${domain} has uninstalled Kustomizer`, []]);
  expect(mail.text).toContain(deadline);
  expect(mail.text).toContain("API keys and integrations have ended");
});

test.each([
  ["installed again", (store) => store.reinstall()],
  ["erased", (store) => own.shopify.sendWebhook(store.shop, "shop/redact")],
])("an uninstall is not told once the store has been %s", async (_, end) => {
  const store = await ownedStore();
  await own.shopify.uninstall(store.shop);
  expect(await own.sql`select event from internal.owner_mails`).toEqual([{ event: "uninstalled" }]);
  await end(store);
  expect(await maintain()).toMatchObject({ mailed: 0, failed: 0 });
  expect([await store.told(), await own.sql`select from internal.owner_mails`]).toEqual([[], []]);
});

test("a sender that names no events, as the last release's, is given none that it cannot word", async () => {
  const store = await ownedStore();
  await own.shopify.uninstall(store.shop);
  expect(await own.sql`select take_owner_mails(5) as mails`).toEqual([{ mails: [] }]);
  expect(await maintain()).toMatchObject({ mailed: 1 });
});

test("whoever is handed a store or an organization is told, and of a licence that has expired", async () => {
  const [store, heir] = await Promise.all([ownedStore(), createUser({ on: own.info })]);
  const { domain } = store.shop;
  const send = (name: string, body: object, user = store.owner) => call(name, body, { user, origin: own.info.url });
  await send("organization_create", { name: "Agency", slug: "agency" });
  await own.sql`select internal.set_license(${heir.email}, '{"expires_at": "2020-01-01"}')`;
  for (const [kind, team] of Object.entries({ store: { domain }, organization: { organization: "agency" } })) {
    const { token } = (await send(`invite_${kind}_user`, { ...team, email: heir.email, role: "reader" })).body;
    await send("invitation_accept", { token }, heir);
    await send("team_ownership_transfer", { ...team, email: heir.email });
  }

  expect(await maintain()).toMatchObject({ mailed: 2 });
  const mails = await mailTo(heir.email, own.info);
  const about = (name: string) => mails.find(({ subject }) => subject === `You now own ${name} on Kustomizer`);
  expect(about(domain).text).toContain("Your licence has expired");
  expect(about("the organization agency").links).toEqual([`${own.info.url}/app/organizations/agency`]);
});

test("nobody is told of a hand-over that a take-over has overtaken", async () => {
  const [store, heir] = await Promise.all([ownedStore(), uniqueEmail("heir")]);
  await own.sql`select internal.transfer_store(id, ${heir}) from stores where shopify_domain = ${store.shop.domain}`;
  const headers = { authorization: `Bearer ${await own.shopify.idToken(store.shop)}` };
  expect((await call("store_take_over", { keep_team: true }, { headers, origin: own.info.url })).status).toBe(200);
  await maintain();
  const mails = [...(await mailTo(heir, own.info)), ...(await mailTo(store.owner.email, own.info))];
  expect(mails.filter(({ subject }) => subject.startsWith("You now own"))).toEqual([]);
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
