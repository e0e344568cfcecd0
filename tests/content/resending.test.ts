// The merchant works in Shopify's admin while one of our writes waits to be sent again.
import { describe, expect, test } from "vitest";
import { asFields, bareStore, contentOf, pageHandle } from "../support/content.ts";
import { shopify } from "../support/stack.ts";
import { outcome } from "../support/teams.ts";
import { startWatchedFunctions } from "../support/watched-functions.ts";

const CONFLICT = "409 CONTENT_CONFLICT";
const [UPSERT, DELETE] = ["metaobjectUpsert", "metaobjectDelete"];
const ours = { fields: asFields({ title: "Ours" }) };

/** A page that was "Old" and is "One". */
async function storeWithPage() {
  const store = await bareStore();
  await store.saveTitle("home", "Old");
  const [{ id }] = (await store.history()).body.versions;
  const { revision } = await store.saveTitle("home", "One");
  const { shop } = store;
  return {
    ...store,
    base: { base_revision: revision },
    title: async () => (await store.get("home")).body.metaobject?.displayName ?? null,
    changes: {
      save: [UPSERT, (more) => store.save("home", { ...ours, ...more })],
      restore: [UPSERT, (more) => store.restore(id, more)],
      delete: [DELETE, (more) => store.remove("home", more)],
    },
    /** The write meets `fault`, and `meanwhile` happens before our next request of any kind reaches Shopify. */
    async during(operation: string, fault, change: () => Promise<unknown>, meanwhile: () => Promise<unknown>) {
      const read = await shopify.hold(shop, { on: "graphql", when: "after" });
      await shopify.addFault(shop, { on: "graphql", operation, ...fault });
      const next = await shopify.hold(shop, { on: "graphql" });
      const changing = change();
      await read.reached();
      await read.release();
      await next.reached();
      await meanwhile();
      await next.release();
      return await changing;
    },
  };
}

const REFUSALS = [
  { kind: "rate-limit", retryAfter: 0.1 },
  { kind: "throttled", waitMs: 100 },
  { kind: "gateway-error" },
];

describe.each(["save", "restore", "delete"])("a %s", (kind) => {
  test.each(REFUSALS)("that met $kind does not overwrite an edit made during the wait", async (fault) => {
    const { during, changes, base, editOutside, title } = await storeWithPage();
    const [operation, change] = changes[kind];
    const edit = () => editOutside("home", { title: "Theirs" });
    expect((await during(operation, fault, () => change(base), edit)).body).toMatchObject({
      reason: "CONTENT_CONFLICT",
      message: expect.stringContaining(fault.kind === "gateway-error" ? "may have been" : "nothing was written"),
      details: { metaobject: { displayName: "Theirs" } },
    });
    expect(await title()).toBe("Theirs");
  });

  test("with no base goes ahead, and history has that edit", async () => {
    const { during, changes, editOutside, story } = await storeWithPage();
    const [operation, change] = changes[kind];
    const edit = () => editOutside("home", { title: "Theirs" });
    expect(await outcome(during(operation, REFUSALS[0], change, edit))).toBe("200");
    const last = { save: "saved Ours", restore: "restored Old", delete: "deleted Theirs" }[kind];
    expect((await story("home")).slice(2)).toEqual(["found Theirs", last]);
  });

  test("that landed unanswered is not sent again", async () => {
    const { shop, changes, base, story } = await storeWithPage();
    const [operation, change] = changes[kind];
    await shopify.clearRequests(shop);
    await shopify.addFault(shop, { on: "graphql", operation, kind: "malformed", when: "after" });
    expect(await outcome(change(base))).toBe("200");
    expect([await shopify.count(shop, operation), (await story("home")).length]).toEqual([1, 3]);
  });
});

test("a save does not bring back what was deleted during a token's renewal", async () => {
  const { shop, during, save, base, title } = await storeWithPage();
  const refusal = { kind: "respond", status: 401, body: { errors: "Invalid API key or access token" } };
  const remove = () => shopify.deleteMetaobject(shop, pageHandle("home"));
  expect(await outcome(during(UPSERT, refusal, () => save("home", { ...ours, ...base }), remove))).toBe(CONFLICT);
  expect(await title()).toBeNull();
});

test("a deletion that landed unanswered spares an entry that was made after it", async () => {
  const { during, remove, editOutside, title } = await storeWithPage();
  const lost = { kind: "malformed", when: "after" };
  const make = () => editOutside("home", { title: "New" });
  const { body } = await during(DELETE, lost, () => remove("home"), make);
  expect([body, await title()]).toEqual([{ ok: true, deleted: true, superseded: true }, "New"]);
});

test("a save that waited for the database looks again before its first write", async () => {
  await using functions = await startWatchedFunctions();
  const { domain, owner: user, shop, get, editOutside } = await bareStore();
  await editOutside("home", { title: "Found" });
  const base_revision = (await get("home")).body.metaobject.revision;
  const read = await shopify.hold(shop, { on: "graphql", when: "after" });
  const saving = contentOf(domain, { user, origin: functions.origin }).save("home", { ...ours, base_revision });
  await read.reached();
  const release = functions.holdCalls();
  await read.release();
  await expect.poll(() => functions.calls).toContain("/rest/v1/rpc/record_found_entry");
  await editOutside("home", { title: "Theirs" });
  // The slowness is the input.
  setTimeout(release, 1100);
  expect(await outcome(saving)).toBe(CONFLICT);
});

test("reading again does not keep a write from its share of a small allowance", async () => {
  const { shop, save } = await bareStore({ shop: { settings: { bucketSize: 20, restoreRate: 20 } } });
  for (const handle of ["one", "two", "three"]) expect(await outcome(save(handle, ours))).toBe("200");
  expect(await shopify.count(shop, UPSERT)).toBeGreaterThan(3);
});

test("what the merchant does after a save has landed unanswered is not put down to its sender", async () => {
  const { during, save, base, editOutside, story } = await storeWithPage();
  const lost = { kind: "malformed", when: "after" };
  const publish = () => editOutside("home", {}, "ACTIVE");
  expect(await outcome(during(UPSERT, lost, () => save("home", { ...ours, ...base }), publish))).toBe("200");
  expect((await story("home")).slice(2)).toEqual(["found Ours"]);
});

test("a save that may have landed is not answered with a 429, which would mean that it had not", async () => {
  const { shop, save } = await storeWithPage();
  await shopify.addFault(shop, { on: "graphql", operation: UPSERT, kind: "gateway-error" });
  await shopify.addFault(shop, { on: "graphql", operation: UPSERT, kind: "throttled", waitMs: 60_000 });
  expect(await outcome(save("home", ours))).toBe("502 SHOPIFY_UNAVAILABLE");
});
