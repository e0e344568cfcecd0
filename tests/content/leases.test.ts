import { describe, expect, onTestFinished, test } from "vitest";
import { asFields, bareStore, contentOf, valuesOf } from "../support/content.ts";
import { shopify, sql, startFunctions } from "../support/stack.ts";
import { addMember } from "../support/stores.ts";
import { outcome } from "../support/teams.ts";
import { startWatchedFunctions } from "../support/watched-functions.ts";

const UPSERT = { on: "graphql", operation: "metaobjectUpsert" } as const;
const OUTAGE = { status: 503, body: {} };
const titled = (title: string, base_revision?: string | null) => ({ fields: asFields({ title }), base_revision });

async function secondsBlocked({ domain }) {
  const [{ seconds }] = await sql`
    select extract(epoch from expires_at - now())::float as seconds
    from internal.entry_leases join stores on id = store_id where domain = ${domain}`;
  return seconds;
}

function letLeaseLapse({ domain }) {
  return sql`update internal.entry_leases set expires_at = now() from stores where id = store_id and domain = ${domain}`;
}

/** Makes a change in a process that dies once Shopify has its write, or before that takes effect. */
async function dieDuring(
  store,
  change: (content) => Promise<unknown>,
  { operation = "metaobjectUpsert", lands = true },
) {
  const doomed = await startFunctions();
  onTestFinished(doomed.close);
  await shopify.addFault(store.shop, { on: "graphql", operation, kind: "hang", when: lands ? "after" : "before" });
  const sent = await shopify.count(store.shop, operation);
  const changing = change(contentOf(store.domain, { user: store.owner, origin: doomed.origin })).catch(() => {});
  await expect.poll(() => shopify.count(store.shop, operation)).toBe(sent + 1);
  await doomed.processes[0].kill();
  await changing;
  expect(await secondsBlocked(store)).toSatisfy((seconds) => seconds > 0 && seconds <= 30);
  await letLeaseLapse(store);
}

test("a save is two calls to each side, and one more to the database when it finds an outside edit", async () => {
  await using functions = await startWatchedFunctions();
  const { domain, owner: user, shop, editOutside } = await bareStore();
  const content = contentOf(domain, { user, origin: functions.origin });
  async function calls(request: () => Promise<unknown>) {
    functions.calls.length = 0;
    await shopify.clearRequests(shop);
    await request();
    return [functions.calls.length, await shopify.count(shop, "graphql")];
  }
  expect(await calls(() => content.save("home", titled("One", null)))).toEqual([2, 2]);
  expect(await calls(() => content.save("home", titled("Two")))).toEqual([2, 2]);
  await editOutside("home", { title: "Three" });
  expect(await calls(() => content.get("home"))).toEqual([1, 1]);
  expect(await calls(() => content.save("home", titled("Four")))).toEqual([3, 2]);
});

test("a waiting save holds up no other entry, counts once, and is refused if its sender is removed meanwhile", async () => {
  await using functions = await startWatchedFunctions({ RATE_LIMIT_PER_MINUTE: "1" });
  const store = await bareStore();
  const { domain, shop } = store;
  const [stays, leaves] = [await addMember(domain, "admin"), await addMember(domain, "admin")];
  const hold = await shopify.hold(shop, UPSERT);
  const first = store.save("home", titled("First"));
  await hold.reached();
  const waiting = [stays, leaves].map((user) =>
    outcome(contentOf(domain, { user, origin: functions.origin }).save("home", titled("Second"))),
  );
  await expect.poll(() => functions.calls.length).toBeGreaterThan(5);
  expect(await outcome(store.save("about", titled("About")))).toBe("200");

  await sql`update store_users set status = 'removed' where email = ${leaves.email}`;
  await hold.release();
  expect(await Promise.all([outcome(first), ...waiting])).toEqual(["200", "200", "403 MEMBER_NOT_ACTIVE"]);
});

test("waiting saves are written in the order that they came", async () => {
  const { domain, shop, saveTitle, story } = await bareStore();
  const waiters = () => sql`select from internal.entry_waiters join stores on id = store_id where domain = ${domain}`;
  const hold = await shopify.hold(shop, UPSERT);
  const saves = [saveTitle("home", "0")];
  await hold.reached();
  for (let count = 1; count < 6; count++) {
    saves.push(saveTitle("home", String(count)));
    await expect.poll(waiters).toHaveLength(count);
  }
  await hold.release();
  await Promise.all(saves);
  expect([await story("home"), await waiters()]).toEqual([[0, 1, 2, 3, 4, 5].map((count) => `saved ${count}`), []]);
});

test("a change that Shopify throttled is not later taken for the outside edit that did the same", async () => {
  const { shop, save, saveTitle, editOutside } = await bareStore();
  const publishing = { status: "ACTIVE", base_revision: (await saveTitle("home", "One")).revision };
  await shopify.addFault(shop, { ...UPSERT, kind: "throttled", waitMs: 60_000 });
  expect(await outcome(save("home", publishing))).toBe("429 SHOPIFY_THROTTLED");
  await editOutside("home", {}, "ACTIVE");
  expect(await outcome(save("home", publishing))).toBe("409 CONTENT_CONFLICT");
});

test("a refusal frees the entry at once", async () => {
  const store = await bareStore();
  for (const refused of [{ fields: asFields({ layout: "{" }) }, titled("Stale", "0")]) {
    expect((await store.save("home", refused)).body.ok).toBe(false);
    expect(await secondsBlocked(store)).toBeLessThanOrEqual(0);
  }
});

test("a write that got no answer, and lands late, cannot land on the next change", async () => {
  const { shop, get, saveTitle } = await bareStore();
  // Past the time that we wait for an answer, so the write is sent again.
  await shopify.addFault(shop, { ...UPSERT, kind: "delay", ms: 9000 });
  await saveTitle("home", "First");
  await saveTitle("home", "Second");
  const writes = async () => (await shopify.requests(shop)).filter(({ operation }) => operation === UPSERT.operation);
  await expect.poll(writes).toMatchObject(Array(3).fill({ status: 200 }));
  expect((await get("home")).body.metaobject.displayName).toBe("Second");
});

test("a slow change renews its lease, and sends no more writes once another has had the entry", async () => {
  const [alone, overtaken] = await Promise.all([bareStore(), bareStore()]);
  const slowly = async ({ shop, save }) => {
    for (const operation of ["metaobjectByHandle", "metaobjectUpsert"]) {
      await shopify.addFault(shop, { on: "graphql", operation, kind: "throttled", waitMs: 8000 });
    }
    return outcome(save("home", titled("Slow")));
  };
  const saving = Promise.all([slowly(alone), slowly(overtaken)]);
  for (const store of [alone, overtaken]) {
    await expect.poll(() => shopify.count(store.shop, UPSERT.operation), { timeout: 60_000 }).toBe(1);
    await letLeaseLapse(store);
  }
  await overtaken.saveTitle("home", "Quick");

  expect(await saving).toEqual(["200", "502 SHOPIFY_UNAVAILABLE"]);
  expect([await alone.story("home"), await overtaken.story("home")]).toEqual([["saved Slow"], ["saved Quick"]]);
  expect((await overtaken.get("home")).body.metaobject.displayName).toBe("Quick");
});

describe("after a process has died", () => {
  test("the repeat of a save that landed succeeds, and is recorded as its sender's", async () => {
    const store = await bareStore();
    const change = titled("Two", (await store.saveTitle("home", "One")).revision);
    await dieDuring(store, ({ save }) => save("home", change), {});
    expect(await outcome(store.save("home", { ...change, ...titled("Other", change.base_revision) }))).toMatch(/^409/);
    expect(await outcome(store.save("home", change))).toBe("200");
    expect(await store.story("home")).toEqual(["saved One", "saved Two"]);
  });

  test("so does that of a value which Shopify rewrote, and that of a deletion", async () => {
    const definitions = [{ type: "parcel", fields: [{ key: "weight", type: "weight" as const }] }];
    const store = await bareStore({ shop: { definitions } });
    const handle = { type: "parcel", handle: "box" };
    const change = { fields: asFields({ weight: '{"value":25,"unit":"kilograms"}' }), base_revision: null };
    await dieDuring(store, ({ save }) => save(handle, change), {});
    const { metaobject } = (await store.save(handle, change)).body;
    expect(valuesOf(metaobject)).toEqual({ weight: '{"value":25.0,"unit":"KILOGRAMS"}' });

    const base = { base_revision: metaobject.revision };
    await dieDuring(store, ({ remove }) => remove(handle, base), { operation: "metaobjectDelete" });
    expect((await store.remove(handle, base)).body.deleted).toBe(true);
    expect((await store.story(handle)).at(-1)).toBe("deleted Box");
  });

  test("a change with no base is recorded as its sender's too", async () => {
    const store = await bareStore();
    await dieDuring(store, ({ save }) => save("home", titled("One")), {});
    await store.save("home", titled("One"));
    await dieDuring(store, ({ remove }) => remove("home"), { operation: "metaobjectDelete" });
    expect((await store.remove("home")).body.deleted).toBe(true);
    expect(await store.story("home")).toEqual(["saved One", "deleted One"]);
  });

  test("the repeat of a save that never landed does not overwrite an outside edit", async () => {
    const store = await bareStore();
    const change = titled("Two", (await store.saveTitle("home", "One")).revision);
    await dieDuring(store, ({ save }) => save("home", change), { lands: false });
    for (const fields of [{ title: "Theirs" }, { title: "Two", layout: "{}" }]) {
      await store.editOutside("home", fields);
      expect(await outcome(store.save("home", change))).toBe("409 CONTENT_CONFLICT");
    }
  });
});

test("with the database failing, an outside edit is not overwritten, and a save that Shopify took is found later", async () => {
  await using functions = await startWatchedFunctions();
  const store = await bareStore();
  const { save } = contentOf(store.domain, { user: store.owner, origin: functions.origin });
  await store.editOutside("home", { title: "Theirs" });

  functions.answers.set("/rest/v1/rpc/record_found_entry", OUTAGE);
  expect(await outcome(save("home", titled("Ours")))).toBe("503 SERVICE_UNAVAILABLE");
  expect(await shopify.count(store.shop, UPSERT.operation)).toBe(0);

  functions.answers.clear();
  functions.answers.set("/rest/v1/rpc/record_entry_change", OUTAGE);
  expect(await outcome(save("home", titled("Ours")))).toBe("200");
  await letLeaseLapse(store);
  await store.saveTitle("home", "Next");
  expect(await store.story("home")).toEqual(["found Theirs", "found Ours", "saved Next"]);
});
