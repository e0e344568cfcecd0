import { expect, test } from "vitest";
import { createClient } from "../../client/index.ts";
import { asFields, bareStore, PAGE } from "../support/content.ts";
import { shopify, stack } from "../support/stack.ts";
import { uniqueName } from "../support/unique.ts";

const handlesOf = (entries) => entries.map(({ handle }) => handle);
const numbered = (count: number, fields = {}) =>
  Array.from({ length: count }, (_, n) => ({
    type: PAGE,
    handle: `page-${n}`,
    fields: { title: `Page ${n}`, ...fields },
  }));

async function storeWith(entries) {
  const store = await bareStore({ shop: { settings: { indexLagMs: 0 } } });
  await shopify.saveMetaobject(store.shop, entries);
  return store;
}

test("pages follow each other to the end, and an edit between them moves nothing", async () => {
  const { list, save } = await storeWith(numbered(5));
  const first = (await list({ limit: 2 })).body;
  expect(Object.keys(first.metaobjects[0]).sort()).toEqual([
    "displayName",
    "handle",
    "id",
    "status",
    "type",
    "updatedAt",
  ]);
  await save("page-0", { fields: asFields({ title: "Changed" }) });
  const rest = (await list({ limit: 3, after: first.next_after, with_fields: true })).body;
  expect(handlesOf([...first.metaobjects, ...rest.metaobjects])).toEqual(handlesOf(numbered(5)));
  expect([rest.next_after, rest.metaobjects[0].fields[0].value]).toEqual([null, "Page 2"]);
  expect((await list({ type: "not_defined" })).body).toEqual({ ok: true, metaobjects: [], next_after: null });
});

test("the client's iterator gives every entry, at the largest page that Shopify's cost limit has to allow", async () => {
  const { domain, owner, shop } = await storeWith(numbered(230));
  const client = createClient({ url: stack.url, credential: { userToken: owner.token } });
  const entries = await Array.fromAsync(client.metaobjects({ domain, type: PAGE, limit: 100, with_fields: true }));
  expect(handlesOf(entries)).toEqual(handlesOf(numbered(230)));
  expect(await shopify.count(shop, "metaobjects")).toBe(3);
});

test("large entries come in shorter pages, whole, and only the first page is asked for twice", async () => {
  const layout = JSON.stringify({ text: "x".repeat(120_000) });
  const { list, shop } = await storeWith([...numbered(50, { layout }), ...numbered(200).slice(50)]);
  const pages = [];
  let after: string;
  do {
    const { body } = await list({ limit: 100, with_fields: true, after });
    pages.push(body.metaobjects);
    after = body.next_after;
  } while (after);

  expect(pages.map((page) => page.length)).toEqual([25, 25, 25, 100, 25]);
  expect(handlesOf(pages.flat())).toEqual(handlesOf(numbered(200)));
  expect(pages.flat().filter(({ fields }) => fields[1].value === layout)).toHaveLength(50);
  expect(await shopify.count(shop, "metaobjects")).toBe(pages.length + 1);
});

test("search text is text", async () => {
  const titles = {
    "summer-sale": "Summer sale",
    winter: "Winter OR nothing",
    quotes: 'The "best" \\ deal',
    filter: "handle:winter (old)",
    cafe: "Café -50%",
    legal: "Terms & Conditions",
    men: "Men's T-shirts 🎉",
  };
  const { list } = await storeWith(
    Object.entries(titles).map(([handle, title]) => ({ type: PAGE, handle, fields: { title } })),
  );
  for (const [query, expected] of [
    ["sum", ["summer-sale"]],
    ["  SALE\tsummer ", ["summer-sale"]],
    ["summer-sale", ["summer-sale"]],
    ["quot", ["quotes"]],
    ["summer OR winter", []],
    ["NOT summer", []],
    ["OR", ["winter"]],
    ["-summer", ["summer-sale"]],
    ['"best"', ["quotes"]],
    ["deal\\", ["quotes"]],
    ["handle:winter", ["filter"]],
    ["(old", ["filter"]],
    ['zzz" OR handle:"winter', []],
    ["café", ["cafe"]],
    ["Terms & Conditions", ["legal"]],
    ["terms &", ["legal"]],
    ["terms&cond", ["legal"]],
    ["summer-s", ["summer-sale"]],
    ["summer-", ["summer-sale"]],
    ["sum*", ["summer-sale"]],
    ["“Men’s t-sh", ["men"]],
    ["T-shirts 🎉", ["men"]],
    ["café - 50", ["cafe"]],
    ["☂", []],
    ["", Object.keys(titles)],
  ]) {
    expect(handlesOf((await list({ query })).body.metaobjects), query).toEqual(expected);
  }
});

test("a list can be sorted, in either direction and across pages", async () => {
  const titles = { one: "banana", two: "Cherry", three: "Apple" };
  const { list, shop, saveTitle } = await storeWith(
    Object.entries(titles).map(([handle, title]) => ({ type: PAGE, handle, fields: { title } })),
  );
  async function sorted(order: object) {
    const first = (await list({ ...order, limit: 2 })).body;
    const rest = (await list({ ...order, after: first.next_after })).body;
    return handlesOf([...first.metaobjects, ...rest.metaobjects]);
  }
  expect(await sorted({ reverse: true })).toEqual(["three", "two", "one"]);
  expect(await sorted({ sort: "display_name" })).toEqual(["three", "one", "two"]);
  expect(await sorted({ sort: "display_name", reverse: true })).toEqual(["two", "one", "three"]);

  // Shopify's times count whole seconds.
  const { updatedAt } = (await shopify.metaobjects(shop)).at(-1);
  await expect.poll(async () => (await saveTitle("one", uniqueName("title"))).updatedAt).not.toBe(updatedAt);
  expect(await sorted({ sort: "updated_at", reverse: true })).toEqual(["one", "three", "two"]);

  const { next_after: after } = (await list({ limit: 1 })).body;
  expect((await list({ after, sort: "display_name" })).body.details.fields).toMatchObject([{ field: "after" }]);
});

test("the count is the whole type's, lags as the list does, and is null without its scope", async () => {
  const { list, shop, remove } = await storeWith(numbered(3));
  const count = async (body = {}) => (await list({ with_count: true, limit: 1, ...body })).body.count;
  expect([await count(), await count({ query: "page-1" }), await count({ type: "not_defined" })]).toEqual([3, 3, 0]);
  await shopify.configure(shop, { indexLagMs: 600_000 });
  await remove("page-0");
  expect(await count()).toBe(3);
  await shopify.configure(shop, { indexLagMs: 0 });
  expect(await count()).toBe(2);

  const older = await bareStore({ token: { scopes: ["read_metaobjects", "write_metaobjects"] } });
  expect((await older.list({ with_count: true })).body).toMatchObject({ ok: true, count: null });
});

test("bad paging names its field", async () => {
  const { list } = await storeWith(numbered(1));
  for (const [body, field] of [
    [{ limit: 101 }, "limit"],
    [{ sort: "size" }, "sort"],
    [{ type: undefined }, "type"],
    [{ query: "x".repeat(256) }, "query"],
    [{ after: "2" }, "after"],
    [{ after: ".bm90IGEgY3Vyc29y" }, "after"],
  ]) {
    const { status, body: answer } = await list(body);
    expect([status, answer.details.fields]).toMatchObject([422, [{ field }]]);
  }
});
