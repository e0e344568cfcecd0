import { readFile } from "node:fs/promises";
import pMap from "p-map";
import { afterAll, beforeAll, beforeEach, describe, expect, onTestFinished, test } from "vitest";
import { seedStores } from "../../bench/seed-stores.ts";
import { generateKey } from "../../supabase/functions/_shared/platform/crypto/key-ring.ts";
import { Settings } from "../../supabase/functions/_shared/platform/settings/settings.ts";
import { call } from "../support/call.ts";
import { NON_EXPIRING, storesOn } from "../support/credentials.ts";
import { saveTitle, startPartner } from "../support/partners.ts";
import { type PrivateStack, startPrivateStack } from "../support/private-stack.ts";
import { uniqueName } from "../support/unique.ts";
import { deliver } from "../support/webhooks.ts";

// A run reaches every store, so these tests have a stack to themselves.
let own: PrivateStack;
let migrating: Awaited<ReturnType<typeof own.startFunctions>>;
let newStore: ReturnType<typeof storesOn>;

beforeAll(async () => {
  own = await startPrivateStack({}, { functionProcesses: 2 });
  migrating = await own.startFunctions({ SHOPIFY_MIGRATE_TOKENS: "true" });
  newStore = storesOn(own.info);
});
afterAll(async () => {
  await migrating?.close();
  await own?.stop();
});
beforeEach(async () => {
  await own.pool.query(`
    delete from store_shopify_credentials; delete from internal.owner_mails; delete from internal.partner_connections`);
});

const LAPSING = { token: { refreshTokenExpiresIn: 24 * 3600 } };
const IDLE = "last_validated_at = now() - interval '2 days'";
const NOTHING = { renewed: 0, migrated: 0, checked: 0, needs_reconnect: 0, reencrypted: 0, failed: 0, remaining: 0 };

async function run(origin = own.info.url) {
  const headers = { "x-maintenance-secret": own.info.env.MAINTENANCE_SECRET };
  return (await call("maintenance", {}, { origin, headers })).body;
}

async function functionsWith(settings: Record<string, string>) {
  const functions = await own.startFunctions(settings);
  onTestFinished(functions.close);
  return functions;
}

const many = (count: number, options = {}) =>
  pMap(Array(count).fill(options), (each) => newStore(each), { concurrency: 8 });

/** Connects a new partner to the store, with changes of that size waiting for it. */
async function queueDeliveries({ domain }, count: number, size: number) {
  const partner = await startPartner({ on: own.info, syncs: true });
  partner.overrides.sync = () => new Response();
  const [{ id }] = await own.sql`
    insert into internal.partner_connections (store_id, partner_id, status, connected_at)
    select store.id, partner.id, 'active', now() from stores as store, internal.partners as partner
    where domain = ${domain} and slug = ${partner.id} returning id`;
  await own.sql`
    select internal.queue_delivery(${id}, 'sync', to_json(repeat('x', ${size}))::text) from generate_series(1, ${count})`;
  return partner;
}

test("it needs its secret", async () => {
  for (const headers of [{}, { "x-maintenance-secret": uniqueName("wrong") }]) {
    expect((await call("maintenance", {}, { origin: own.info.url, headers })).status).toBe(401);
  }
});

test("it renews a refresh token that will lapse, and asks nothing about other stores", async () => {
  const [lapsing, fresh, old] = await Promise.all([newStore(LAPSING), newStore(), newStore(NON_EXPIRING)]);
  expect(await run()).toMatchObject({ ...NOTHING, renewed: 1 });
  expect(await run()).toMatchObject(NOTHING);
  expect(await own.shopify.count(lapsing.shop, "refresh")).toBe(1);
  expect([await own.shopify.requests(fresh.shop), await own.shopify.requests(old.shop)]).toEqual([[], []]);
});

test("it finds a missed uninstall, and tells it from a frozen shop", async () => {
  const stores = await many(3);
  for (const store of stores) await store.set(IDLE);
  await own.shopify.uninstall(stores[0].shop, { deliver: false });
  await own.shopify.configure(stores[1].shop, { status: "frozen" });
  expect(await run()).toMatchObject({ ...NOTHING, needs_reconnect: 1, failed: 1, checked: 1 });
  expect(await pMap(stores, (store) => store.state())).toEqual(["needs_reconnect", "connected", "connected"]);
});

test("a bad store blocks no other, and is tried less often as it goes on failing", async () => {
  const [down, damaged] = await many(5, LAPSING);
  await own.shopify.configure(down.shop, { status: "locked" });
  await damaged.set("sealed_tokens = sealed_tokens || 'AAAA'");
  expect(await run()).toMatchObject({ ...NOTHING, renewed: 3, failed: 2 });
  expect([(await run()).failed, (await run()).failed, (await run()).failed]).toEqual([2, 2, 0]);

  await own.shopify.configure(down.shop, { status: "open" });
  await down.set("upkeep_retry_at = now()");
  expect(await run()).toMatchObject({ ...NOTHING, renewed: 1 });
  expect(await damaged.state()).toBe("connected");
});

test("a run is bounded, later runs go on from it, and two at once do each store once", async () => {
  const stores = await many(65, LAPSING);
  expect(await run()).toMatchObject({ renewed: 47, remaining: 18 });
  const [one, other] = await Promise.all([run(), run()]);
  expect([one.renewed + other.renewed, one.failed + other.failed]).toEqual([18, 0]);
  expect(await pMap(stores, ({ shop }) => own.shopify.count(shop, "refresh"))).toEqual(Array(65).fill(1));
});

test("every task gets a share of one run, and later runs drain what is left", async () => {
  const [[first], , idle] = await Promise.all([many(10, LAPSING), many(10, NON_EXPIRING), many(10)]);
  for (const store of idle) await store.set(IDLE);
  await queueDeliveries(first, 20, 10);
  await own.sql`
    insert into internal.owner_mails (store_id, event)
    select id, 'taken_with_team' from stores, generate_series(1, 6) where domain = ${first.domain}`;

  const runs = [await run(migrating.origin)];
  expect(runs[0]).toMatchObject({ renewed: 9, migrated: 9, checked: 6, delivered: 9, mailed: 2, remaining: 11 });
  while (runs.at(-1).remaining > 0 && runs.length < 5) runs.push(await run(migrating.origin));
  const totals = ["renewed", "migrated", "checked", "delivered", "mailed", "failed"].map((name) =>
    runs.reduce((sum, counts) => sum + counts[name], 0),
  );
  expect(totals).toEqual([10, 10, 10, 20, 6, 0]);
});

test("large deliveries count for more, across connections too", async () => {
  const stores = await many(3);
  for (const store of stores) await queueDeliveries(store, 1, 4_000_000);
  expect(await run()).toMatchObject({ delivered: 2, remaining: 1 });
  expect(await run()).toMatchObject({ delivered: 1, remaining: 0 });
});

test("a save sends only part of a partner's backlog, and maintenance the rest", async () => {
  const store = await newStore();
  const partner = await queueDeliveries(store, 30, 10);
  await saveTitle(store.domain, "Hello", { user: store.owner, origin: own.info.url });
  const isSending = () => own.sql`select from internal.partner_connections where lease_id is not null`;
  await expect.poll(async () => partner.received.length >= 24 && (await isSending()).length === 0).toBe(true);
  expect([partner.received.length, (await run()).delivered]).toEqual([24, 7]);
});

test("re-encryption is bounded, and gets past any number of damaged rows", async () => {
  await seedStores(own.info.db_url, 1, 1500);
  const [oldKey, newKey] = [own.info.env.SHOPIFY_TOKEN_ENCRYPTION_KEY, generateKey()];
  const { keyRing } = new Settings(own.info.env);
  await own.sql`update store_shopify_credentials set sealed_tokens = ${await keyRing.seal("damaged", "another")}`;
  const [{ id }] = await own.sql`select store_id as id from store_shopify_credentials order by 1 desc limit 1`;
  await own.sql`update store_shopify_credentials set sealed_tokens = ${await keyRing.seal("{}", id)} where store_id = ${id}`;

  const keys = { SHOPIFY_TOKEN_ENCRYPTION_KEY: newKey, SHOPIFY_TOKEN_ENCRYPTION_KEY_LEGACY: oldKey };
  const { origin } = await functionsWith(keys);
  // Each run starts somewhere else, and has about an even chance of reaching the last row.
  let counts = { reencrypted: 0, failed: 0 };
  for (let runs = 0; runs < 40 && counts.reencrypted === 0; runs++) {
    counts = await run(origin);
    expect(counts.failed).toBeLessThanOrEqual(750);
  }
  expect(counts.reencrypted).toBe(1);
});

test("it re-encrypts under the current key, after which the old one can go", async () => {
  const stores = await many(3);
  const SHOPIFY_TOKEN_ENCRYPTION_KEY = generateKey();
  const SHOPIFY_LEGACY_TOKEN_ENCRYPTION_KEY = own.info.env.SHOPIFY_TOKEN_ENCRYPTION_KEY;
  const both = await functionsWith({ SHOPIFY_TOKEN_ENCRYPTION_KEY, SHOPIFY_LEGACY_TOKEN_ENCRYPTION_KEY });
  expect(await run(both.origin)).toMatchObject({ ...NOTHING, reencrypted: 3 });
  const { origin } = await functionsWith({ SHOPIFY_TOKEN_ENCRYPTION_KEY });
  expect(await pMap(stores, (store) => store.use(origin))).toEqual(["ok", "ok", "ok"]);
});

test("it prunes expired rows, and no others", async () => {
  const { shop } = await newStore();
  await own.shopify.sendWebhook(shop, "customers/redact");
  await own.shopify.sendWebhook(shop, "customers/data_request");
  await own.sql`update internal.webhook_receipts set expires_at = now() where topic = 'customers/redact'`;
  expect((await run()).pruned).toBeGreaterThanOrEqual(1);
  expect(await own.sql`select topic from internal.webhook_receipts where shopify_domain = ${shop.domain}`).toEqual([
    { topic: "customers/data_request" },
  ]);
});

describe("with SHOPIFY_MIGRATE_TOKENS on", () => {
  async function storeWithLostAnswer() {
    const store = await newStore(NON_EXPIRING);
    await own.shopify.addFault(store.shop, { on: "token", kind: "lost-answer", times: "until-cleared" });
    expect(await run(migrating.origin)).toMatchObject({ ...NOTHING, failed: 1 });
    await own.shopify.clearFaults(store.shop);
    return store;
  }

  test("it migrates, marks dead tokens, and leaves custom apps' tokens alone", async () => {
    const [old, dead, pasted, imported] = await many(4, NON_EXPIRING);
    await own.shopify.uninstall(dead.shop, { deliver: false });
    await pasted.pasteCustomToken();
    // The legacy tables do not say that a token is a custom app's.
    await imported.pasteCustomToken();
    await imported.set("token_kind = 'non_expiring'");

    expect(await run(migrating.origin)).toMatchObject({ ...NOTHING, migrated: 1, needs_reconnect: 1, failed: 1 });
    expect(await pMap([old, pasted, imported], (store) => store.use())).toEqual(["ok", "ok", "ok"]);
    expect((await old.row()).token_kind).toBe("expiring");
    expect(await own.shopify.count(pasted.shop, "token")).toBe(0);
  });

  test("a lost answer is recovered, even once the setting is off again", async () => {
    const store = await storeWithLostAnswer();
    expect(await run()).toMatchObject({ ...NOTHING, migrated: 1 });
    expect(await store.use()).toBe("ok");
  });

  test("a lost answer outlasts a run with another app's client id", async () => {
    const store = await storeWithLostAnswer();
    const { origin } = await functionsWith({ SHOPIFY_APP_CLIENT_ID: uniqueName("staging") });
    const body = { error: "invalid_subject_token" };
    await own.shopify.addFault(store.shop, { on: "token", kind: "respond", status: 400, body, times: "until-cleared" });
    expect(await run(origin)).toMatchObject({ ...NOTHING, failed: 1 });
    await own.shopify.clearFaults(store.shop);
    expect(await store.use()).toBe("ok");
  });

  test("the stores of a run that was killed are taken up again", async () => {
    const store = await newStore(NON_EXPIRING);
    const doomed = await functionsWith({ SHOPIFY_MIGRATE_TOKENS: "true" });
    const hold = await own.shopify.hold(store.shop, { on: "token", when: "after" });
    const cutOff = run(doomed.origin);
    await hold.reached();
    await doomed.processes[0].kill();
    await Promise.all([cutOff, hold.release()]);

    expect(await run()).toMatchObject(NOTHING);
    await store.set(`
      upkeep_retry_at = upkeep_retry_at - interval '2 minutes',
      lease_expires_at = lease_expires_at - interval '2 minutes'`);
    expect(await run()).toMatchObject({ ...NOTHING, migrated: 1 });
    expect(await store.use()).toBe("ok");
  });
});

test("with the database down, webhooks get 5xx and are taken afresh, and an unsaved refresh is recovered", async () => {
  const [uninstalled, refreshing] = await many(2, { shop: { settings: { retriedRefresh: "new-pair" } } });
  const { webhook } = await own.shopify.uninstall(uninstalled.shop, { deliver: false });
  const privacy = await own.shopify.buildWebhook(uninstalled.shop, "customers/redact");
  await refreshing.expire();
  const hold = await own.shopify.hold(refreshing.shop, { on: "token", when: "after" });
  const using = refreshing.use();
  await hold.reached();

  await own.postgres.stop();
  await hold.release();
  const [one, other, used] = await Promise.all([deliver(webhook), deliver(privacy), using]);
  await own.postgres.start();
  expect([one.status, other.status, used]).toEqual([503, 503, "SERVICE_UNAVAILABLE"]);

  await expect.poll(async () => (await deliver(webhook)).body.outcome).toBe("applied");
  expect(await uninstalled.state()).toBe("disconnected");
  await refreshing.set("lease_expires_at = now()");
  expect(await refreshing.use()).toBe("ok");
});

test("the hosted schedule's jobs call maintenance with what Vault holds, one run at a time", async () => {
  // The local Postgres has no pg_cron, pg_net or Vault, so these stand in with the same signatures.
  const database = await own.pool.connect();
  onTestFinished(() => database.release(true));
  await database.query(`
    begin;
    create schema cron; create schema net; create schema vault;
    create table vault.decrypted_secrets (name text, decrypted_secret text);
    create table cron.job (jobname text primary key, command text);
    create function cron.schedule(job_name text, schedule text, command text) returns void language sql
      as 'insert into cron.job values ($1, $3) on conflict (jobname) do update set command = $3';
    create function net.http_post(url text, body jsonb, headers jsonb, timeout_milliseconds integer) returns jsonb
      return jsonb_build_object('url', url, 'body', body, 'headers', headers);
    savepoint empty_vault`);
  const file = await readFile(new URL("../../supabase/schedule.sql", import.meta.url), "utf8");
  const schedule = () => database.query(file.replace(/^create extension .*$/gm, ""));
  await expect(schedule()).rejects.toThrow("kustomizer_functions_url and kustomizer_maintenance_secret");

  await database.query("rollback to empty_vault");
  await database.query(
    "insert into vault.decrypted_secrets values ('kustomizer_functions_url', $1), ('kustomizer_maintenance_secret', $2)",
    [`${own.info.url}/functions/v1/`, own.info.env.MAINTENANCE_SECRET],
  );
  await schedule();
  const [{ command }] = (await database.query("select * from cron.job where jobname = 'kustomizer-maintenance'")).rows;
  const { url, headers, body } = (await database.query(command)).rows[0].http_post;
  expect((await fetch(url, { method: "POST", headers, body: JSON.stringify(body) })).status).toBe(200);

  async function jobsThatCall(lastRun: string, second: number) {
    await database.query(`update internal.maintenance_runs set ${lastRun}`);
    const calling = [];
    for (const job of (await database.query("select * from cron.job where command like '%http_post%' order by 1"))
      .rows) {
      const { rowCount } = await database.query(job.command.replace("extract(second from now())", second));
      if (rowCount) calling.push(job.jobname.replace("kustomizer-", ""));
    }
    return calling;
  }
  expect(await jobsThatCall(`counts = '{"remaining": 0}'`, 30)).toEqual(["maintenance"]);
  expect(await jobsThatCall(`counts = '{"remaining": 1}'`, 30)).toEqual(["backlog", "maintenance"]);
  expect(await jobsThatCall(`counts = '{"remaining": 1}'`, 0)).toEqual(["maintenance"]);
  expect(await jobsThatCall("counts = null, finished_at = null, started_at = now()", 30)).toEqual([]);
  expect(await jobsThatCall("started_at = now() - interval '61 seconds'", 30)).toEqual(["maintenance"]);
});

test("the daily check learns a shop's new primary domain", async () => {
  const [store, domain] = [await newStore(), "moved.example"];
  await own.shopify.updateShop(store.shop, { primaryDomain: domain });
  await store.set(IDLE);
  expect(await run()).toMatchObject({ checked: 1 });
  const { body } = await call("kustomizer_auth", { domain }, { user: store.owner, origin: own.info.url });
  expect(body.domain).toBe(store.domain);
});
