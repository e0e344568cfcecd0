import { describe, expect, test } from "vitest";
import { createUser } from "../support/accounts.ts";
import { createKey, withKey } from "../support/api-keys.ts";
import { asFields, bareStore, contentOf, PAGE, PAGE_AS_ANSWERED, valuesOf } from "../support/content.ts";
import { shopify, sql } from "../support/stack.ts";
import { addMember } from "../support/stores.ts";
import { outcome } from "../support/teams.ts";

const newest = async ({ history }, handle?) => (await history(handle)).body.versions[0];
const text = (key: string, more = {}) => ({ key, type: "single_line_text_field" as const, ...more });

test("each change is kept with who made it, and so is each outside state that one overwrote or deleted", async () => {
  const store = await bareStore();
  const { owner, save, remove, history, saveTitle, editOutside } = store;
  await editOutside("home", { title: "Theirs" });
  await saveTitle("Home", "Ours");
  await saveTitle("home", "Ours");
  await contentOf(store.domain, withKey((await createKey(store)).text)).save("home", { status: "ACTIVE" });
  const { type } = (await save("home", { status: "DRAFT" })).body.metaobject;
  await editOutside("home", { title: "Theirs again" });
  await remove({ type, handle: "HOME" });

  const { versions } = (await history("home")).body;
  expect(versions.map((each) => [each.action, each.displayName, each.status, each.actor_kind, each.actor])).toEqual([
    ["deleted", "Theirs again", null, "user", owner.email],
    ["found", "Theirs again", "DRAFT", "shopify", null],
    ["unpublished", "Ours", "DRAFT", "user", owner.email],
    ["published", "Ours", "ACTIVE", "api_key", "Build server"],
    ["saved", "Ours", "DRAFT", "user", owner.email],
    ["found", "Theirs", "DRAFT", "shopify", null],
  ]);
  expect(versions[0].handle).toEqual({ type: expect.stringMatching(PAGE_AS_ANSWERED), handle: "home" });
  expect((await history({ type, handle: "Home" })).body.versions).toEqual(versions);
  expect((await store.version(versions[0].id)).body.version).toEqual({
    ...versions[0],
    fields: null,
    previous_id: versions[1].id,
  });
});

test("an emptied layout comes back exactly as it was, as a new version", async () => {
  const store = await bareStore();
  const layout = `{ "z": 1.0, "z": 12345678901234567890,\r\n\t"nul": "\\u0000", "text": "${"é🛍️".repeat(4000)}" }`;
  const values = { title: " a\0b \ud83d '; -- ", layout };
  await store.save("home", { fields: asFields(values), status: "ACTIVE" });
  const { id } = await newest(store);
  await store.save("home", { fields: asFields({ title: null, layout: "" }) });

  expect(valuesOf((await store.version(id)).body.version)).toEqual(values);
  const { metaobject, skipped_fields } = (await store.restore(id)).body;
  expect([valuesOf(metaobject), metaobject.status, skipped_fields]).toEqual([values, "ACTIVE", []]);
  expect(await newest(store)).toMatchObject({ id: expect.toSatisfy((each) => each > id), action: "restored" });
});

test("restoring publishes nothing, and clears what was empty", async () => {
  const store = await bareStore();
  await store.saveTitle("home", "Live", { status: "ACTIVE" });
  const { id } = await newest(store);
  await store.save("home", { fields: asFields({ layout: "{}" }), status: "DRAFT" });
  const { metaobject } = (await store.restore(id)).body;
  expect([metaobject.status, valuesOf(metaobject)]).toEqual(["DRAFT", { title: "Live", layout: null }]);
});

test("deleted entries can be found, and come back as drafts, whoever deleted them", async () => {
  const store = await bareStore();
  const deleted = async () => (await store.history(undefined, { deleted: true })).body.versions;
  for (const handle of ["kept", "ours", "theirs"]) await store.saveTitle(handle, handle, { status: "ACTIVE" });
  await store.remove("ours");
  await shopify.deleteMetaobject(store.shop, { type: PAGE, handle: "theirs" });
  expect(await deleted()).toMatchObject([{ displayName: "ours" }]);

  for (const handle of ["ours", "theirs"]) {
    const { body } = await store.restore((await newest(store, handle)).id, { base_revision: null });
    expect(body.metaobject).toMatchObject({ handle, displayName: handle, status: "DRAFT" });
  }
  expect(await deleted()).toEqual([]);
  expect((await store.history("theirs")).body.versions).toMatchObject([
    { action: "restored" },
    { action: "deleted", actor_kind: "shopify", actor: null },
    { action: "published" },
  ]);
});

test("restoring says which fields no longer fit, and is refused if the entry cannot be made without them", async () => {
  const store = await bareStore();
  const handle = { type: "banner", handle: "top" };
  const define = (...fields) => shopify.define(store.shop, { type: "banner", fields });
  await define(text("title"), text("gone"), text("size"), text("unused"));
  await store.save(handle, { fields: asFields({ title: "Old", gone: "Bye", size: "large" }) });
  const { id } = await newest(store);
  await define(text("title"), { key: "size", type: "number_integer" }, text("added", { required: true }));
  await store.save(handle, { fields: asFields({ title: "New", size: "3", added: "Yes" }) });

  const { body } = await store.restore(id);
  expect(body.skipped_fields).toEqual(["gone", "size"]);
  expect(valuesOf(body.metaobject)).toEqual({ title: "Old", size: "3", added: "Yes" });
  await store.remove(handle);
  expect((await store.restore(id)).body.userErrors).toMatchObject([{ elementKey: "added" }]);
});

test("the store's history is paged, readers only read it, and nobody else sees it", async () => {
  const [store, other] = await Promise.all([bareStore(), bareStore()]);
  for (const handle of ["one", "two", "three"]) await store.saveTitle(handle, handle);
  const reader = contentOf(store.domain, { user: await addMember(store.domain, "reader") });
  const first = (await reader.history(undefined, { limit: 2 })).body;
  const rest = (await reader.history(undefined, { limit: 2, before: first.next_before })).body;
  expect([...first.versions, ...rest.versions].map(({ displayName }) => displayName)).toEqual(["three", "two", "one"]);
  expect(rest.next_before).toBeNull();

  const [{ id }] = rest.versions;
  const tries = ({ version, restore }) => Promise.all([outcome(version(id)), outcome(restore(id))]);
  expect(await tries(reader)).toEqual(["200", "403 INSUFFICIENT_PERMISSIONS"]);
  expect(await tries(other)).toEqual(Array(2).fill("404 VERSION_NOT_FOUND"));
  expect((await other.history()).body.versions).toEqual([]);
  expect(await outcome(contentOf(store.domain, { user: await createUser() }).history())).toBe("404 STORE_NOT_FOUND");
});

describe("history's bounds", () => {
  /** Adds copies of an entry's one version, with `padding` more bytes each, under as many keys as `entries`. */
  const fill = ({ domain }, { count, entries = 1, padding = 0 }) => sql`
    select internal.add_version(to_jsonb(version) || jsonb_build_object(
      'entry_key', entry_key || repeat('-', n % ${entries}), 'metaobject', metaobject || repeat(' ', ${padding})
    ))
    from internal.entry_versions as version join stores on stores.id = store_id, generate_series(1, ${count}::int) as n
    where domain = ${domain}`;
  const sizeOf = async ({ domain }) => {
    const [size] = await sql`
      select count(*)::int, sum(bytes)::int as bytes
      from internal.entry_versions join stores on stores.id = store_id where domain = ${domain}`;
    return size;
  };

  test("an entry keeps its newest 100 versions", async () => {
    const store = await bareStore();
    await store.saveTitle("home", "First");
    const { id } = await newest(store);
    await fill(store, { count: 99 });
    await store.saveTitle("about", "About");
    expect(await outcome(store.version(id))).toBe("200");
    await store.saveTitle("home", "Last");
    expect([await outcome(store.restore(id)), (await sizeOf(store)).count]).toEqual(["404 VERSION_NOT_FOUND", 101]);
  });

  test("a store keeps 200 MB, and loses its oldest first", async () => {
    const store = await bareStore();
    await store.saveTitle("home", "First");
    const { id } = await newest(store);
    await fill(store, { count: 100, entries: 2, padding: 1_999_000 });
    expect([await outcome(store.version(id)), (await sizeOf(store)).count]).toEqual(["200", 101]);

    await store.save("about", { fields: asFields({ layout: JSON.stringify("x".repeat(100_000)) }) });
    expect([await outcome(store.version(id)), (await sizeOf(store)).count]).toEqual(["404 VERSION_NOT_FOUND", 99]);
    expect((await sizeOf(store)).bytes).toBeLessThan(200_000_000);
    expect((await newest(store)).handle.handle).toBe("about");
  });

  test("a deleted entry's goes after 90 days, unless it has come back", async () => {
    const store = await bareStore();
    for (const handle of ["gone", "back"]) {
      await store.saveTitle(handle, handle);
      await store.remove(handle);
    }
    await store.restore((await newest(store)).id);
    async function pass(days: number) {
      await sql`
        update internal.entry_versions set expires_at = expires_at - make_interval(days => ${days})
        from stores where stores.id = store_id and domain = ${store.domain}`;
      await sql`select prune_expired(1000)`;
      return [(await store.story("gone")).length, (await store.story("back")).length];
    }
    expect([await pass(89), await pass(1)]).toEqual([
      [2, 3],
      [0, 3],
    ]);
  });

  test("it outlasts an uninstall, and shop/redact erases it", async () => {
    const store = await bareStore();
    await store.saveTitle("home", "Home");
    await shopify.uninstall(store.shop);
    expect(await store.story("home")).toEqual(["saved Home"]);
    await shopify.sendWebhook(store.shop, "shop/redact");
    expect((await sizeOf(store)).count).toBe(0);
  });
});

test("a restored value that Shopify rewrites is not named as left out", async () => {
  const withField = (type) => ({ type: "event", fields: [{ key: "starts", type }] });
  const { shop, save, remove, restore, history } = await bareStore({
    shop: { definitions: [withField("single_line_text_field")] },
  });
  const handle = { type: "event", handle: "fair" };
  await save(handle, { fields: asFields({ starts: "2027-03-01T12:30:00" }) });
  await remove(handle);
  await shopify.define(shop, withField("date_time"));
  const { body } = await restore((await history()).body.versions[0].id);
  expect([valuesOf(body.metaobject), body.skipped_fields]).toEqual([{ starts: "2027-03-01T12:30:00+00:00" }, []]);
});
