import { expect, test } from "vitest";
import { asFields, bareStore, contentOf } from "../support/content.ts";
import { shopify, sql } from "../support/stack.ts";
import { addMember } from "../support/stores.ts";
import { outcome } from "../support/teams.ts";
import { startWatchedFunctions } from "../support/watched-functions.ts";

const CONFLICT = "409 CONTENT_CONFLICT";
const sale = { fields: asFields({ title: "Flash sale" }), status: "ACTIVE" };
const key = (idempotency_key: string) => ({ idempotency_key });

test("the same values under a new key are a new action, and under the same key a repeat", async () => {
  const { shop, save } = await bareStore();
  const publish = (press: string) => save("sale", { ...sale, base_revision: null, ...key(press) });
  const first = (await publish("one")).body;
  expect((await publish("one")).body).toEqual(first);
  expect(await outcome(publish("two"))).toBe(CONFLICT);

  await save("sale", { status: "DRAFT" });
  expect(await outcome(publish("three"))).toBe(CONFLICT);
  expect((await publish("one")).body).toEqual({ ...first, superseded: true });
  expect(await shopify.metaobjects(shop)).toMatchObject([{ status: "DRAFT" }]);
});

test("a repeat writes nothing, with no base, or once the entry is back at its base", async () => {
  const { save, remove, restore, history, saveTitle, editOutside, story } = await bareStore();
  const { revision } = await saveTitle("home", "One");
  const [{ id }] = (await history()).body.versions;
  const presses = [
    () => save("home", { ...sale, base_revision: revision, ...key("save") }),
    () => remove("home", key("delete")),
    () => remove("home", key("delete nothing")),
    () => restore(id, key("restore")),
    () => save("home", { fields: asFields({ title: "One" }), ...key("change nothing") }),
  ];
  const first = await Array.fromAsync(presses, async (press) => (await press()).body);
  expect(first).toMatchObject([{ ok: true }, { deleted: true }, { deleted: false }, { ok: true }, { ok: true }]);
  const told = await story("home");
  expect((await presses[0]()).body).toEqual({ ...first[0], superseded: true });

  await editOutside("home", { title: "Theirs" });
  for (const [at, press] of presses.entries()) expect((await press()).body).toEqual({ ...first[at], superseded: true });
  expect(await story("home")).toEqual(told);
});

test("a key is its caller's and its body's, is not used up by a refusal, and lets in nobody who was removed", async () => {
  const { domain, save, remove, story } = await bareStore();
  const admin = await addMember(domain, "admin");
  const theirs = () => contentOf(domain, { user: admin }).save("about", { ...sale, ...key("press") });
  expect(await outcome(save("home", { fields: asFields({ layout: "{" }), ...key("press") }))).toMatch(/^422/);
  expect(await outcome(save("home", { ...sale, ...key("press") }))).toBe("200");
  expect(await outcome(theirs())).toBe("200");

  for (const other of [
    () => save("home", { ...sale, status: "DRAFT", ...key("press") }),
    () => save("about", { ...sale, ...key("press") }),
    () => remove("home", key("press")),
  ]) {
    expect(await outcome(other())).toBe("409 IDEMPOTENCY_KEY_REUSED");
  }
  expect(await story("home")).toEqual(["published Flash sale"]);
  await sql`update store_users set status = 'removed' where email = ${admin.email}`;
  expect(await outcome(theirs())).toBe("403 MEMBER_NOT_ACTIVE");
});

test("a double click is written once, and both get its answer", async () => {
  const { shop, save } = await bareStore({ shop: { settings: { latencyMs: 20 } } });
  const [one, other] = await Promise.all([1, 2].map(() => save("sale", { ...sale, ...key("press") })));
  expect([one.status, other.body]).toEqual([200, one.body]);
  expect(await shopify.count(shop, "metaobjectUpsert")).toBe(1);
});

test("a repeat whose version has left history is not made again", async () => {
  const { domain, get, save, saveTitle } = await bareStore();
  await save("sale", { ...sale, ...key("press") });
  await sql`delete from internal.entry_versions using stores where stores.id = store_id and domain = ${domain}`;
  await saveTitle("sale", "Later");
  expect((await save("sale", { ...sale, ...key("press") })).body).toMatchObject({
    reason: "CONTENT_CONFLICT",
    message: expect.stringContaining("was made"),
  });
  expect((await get("sale")).body.metaobject.displayName).toBe("Later");
});

test("a change that was never recorded is recorded by its repeat, which undoes nothing that came after it", async () => {
  await using functions = await startWatchedFunctions();
  functions.answers.set("/rest/v1/rpc/record_entry_change", { status: 503, body: {} });
  const { domain, owner: user, get, save, saveTitle, editOutside, story } = await bareStore();
  const handles = ["alone", "through-us", "outside"];
  for (const handle of handles) {
    await contentOf(domain, { user, origin: functions.origin }).save(handle, { ...sale, ...key(handle) });
  }
  await sql`update internal.entry_leases set expires_at = now() from stores where id = store_id and domain = ${domain}`;
  await saveTitle("through-us", "Later");
  await editOutside("outside", { title: "Later" });

  expect(await outcome(save("alone", { ...sale, ...key("alone") }))).toBe("200");
  expect(await story("alone")).toEqual(["published Flash sale"]);
  for (const handle of ["through-us", "outside", "outside"]) {
    expect((await save(handle, { ...sale, ...key(handle) })).body).toMatchObject({
      reason: "CONTENT_CONFLICT",
      message: expect.stringContaining("may have been"),
      details: { may_have_written: true },
    });
    expect((await get(handle)).body.metaobject.displayName).toBe("Later");
  }
});

test("an unrecorded change is resumed for as long as its key lasts", async () => {
  await using functions = await startWatchedFunctions();
  functions.answers.set("/rest/v1/rpc/record_entry_change", { status: 503, body: {} });
  const { domain, owner: user, save, saveTitle, story } = await bareStore();
  const change = { ...sale, base_revision: (await saveTitle("sale", "One")).revision, ...key("press") };
  await contentOf(domain, { user, origin: functions.origin }).save("sale", change);
  await sql`delete from internal.entry_leases using stores where id = store_id and domain = ${domain}`;
  expect(await outcome(save("sale", change))).toBe("200");
  expect(await story("sale")).toEqual(["saved One", "published Flash sale"]);
});

test("a restore that pushed its own source out of history can be repeated", async () => {
  const { restore, history, saveTitle } = await bareStore();
  for (const title of ["One", "Two"]) await saveTitle("home", title);
  const { id } = (await history()).body.versions.at(-1);
  const first = (await restore(id, key("press"))).body;
  await sql`delete from internal.entry_versions where id = ${id}`;
  expect((await restore(id, key("press"))).body).toEqual(first);
  expect(await outcome(restore(id, key("another")))).toBe("404 VERSION_NOT_FOUND");
});

test.each([{ kind: "access-denied" }, { kind: "respond", status: 423 }])(
  "a write that Shopify refused with $kind does not use up its key",
  async (fault) => {
    const { shop, save } = await bareStore();
    await shopify.addFault(shop, { on: "graphql", operation: "metaobjectUpsert", ...fault });
    expect((await save("sale", { ...sale, ...key("press") })).body.ok).toBe(false);
    expect(await outcome(save("other", { ...sale, ...key("press") }))).toBe("200");
  },
);
