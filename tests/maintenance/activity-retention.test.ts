import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { call } from "../support/call.ts";
import { type PrivateStack, startPrivateStack } from "../support/private-stack.ts";
import { connectedStore } from "../support/stores.ts";

// A run reaches every store.
let own: PrivateStack;
let store: Awaited<ReturnType<typeof connectedStore>>;
beforeAll(async () => {
  own = await startPrivateStack();
  store = await connectedStore({ on: own.info });
});
afterAll(() => own?.stop());

async function runWith(ACTIVITY_RETENTION_DAYS: string | undefined) {
  const { origin, close } = await own.startFunctions({ ACTIVITY_RETENTION_DAYS });
  onTestFinished(close);
  const headers = { "x-maintenance-secret": own.info.env.MAINTENANCE_SECRET };
  return async () => (await call("maintenance", {}, { headers, origin })).body;
}

/** With ids below the store's own entries, as if they had come first. */
const addEntries = (action: string, age: string, from: number, to: number) => own.sql`
  insert into store_activity (id, store_id, action, actor_kind, created_at) overriding system value
  select -n, internal.proven_store(${store.shop.domain}), ${action}, 'system', now() - ${age}::interval
  from generate_series(${from}::integer, ${to}::integer) as n`;
const count = async (action: string) =>
  (await own.sql`select count(*)::integer from store_activity where action = ${action}`)[0].count;

test("entries are kept until the setting says otherwise, and then only older ones go, a batch at a time", async () => {
  await addEntries("recent", "29 days 23 hours", 1, 3);
  await addEntries("old", "30 days 1 minute", 4, 10_008);
  expect(await (await runWith(undefined))()).toMatchObject({ ok: true, remaining: 0 });
  expect(await count("old")).toBe(10_005);

  const run = await runWith(" 30 ");
  expect(await run()).toMatchObject({ remaining: 5 });
  expect(await run()).toMatchObject({ pruned: 5, remaining: 0 });
  expect([await count("old"), await count("recent")]).toEqual([0, 3]);
  const { body } = await call(
    "store_activity_list",
    { domain: store.domain },
    { user: store.owner, origin: own.info.url },
  );
  expect(body.activity.map(({ action }) => action)).toContain("store.connected");
});

test("pruning leaves the log closed to any other deletion", async () => {
  await own.sql`select prune_expired(10, 30)`;
  await addEntries("ancient", "10 years", 20_000, 20_000);
  await expect(own.sql`delete from store_activity where action = 'ancient'`).rejects.toThrow("append-only");
});

test.each(["0", "-1", "90d", "1.5"])("a retention of %s is refused by name, and deletes nothing", async (days) => {
  const before = await count("ancient");
  const answer = await (await runWith(days))();
  expect([answer.ok, answer.message]).toEqual([false, expect.stringContaining("ACTIVITY_RETENTION_DAYS")]);
  expect([before, await count("ancient")]).toEqual([1, 1]);
});
