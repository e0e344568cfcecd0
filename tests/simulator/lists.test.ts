import { expect, onTestFinished, test, vi } from "vitest";
import { list, listed, page, read, save } from "./metaobject-calls.ts";
import { control, graphql, installedShop } from "./own-simulator.ts";

const TITLES = {
  summer: "Summer sale",
  winter: "Winter sale: 20% off",
  "gift-guide": 'The "best" gifts',
  home: "Home",
};
const ALL = Object.keys(TITLES);

async function stockedShop() {
  const shop = await installedShop({}, { settings: { indexLagMs: 0 } });
  await control.saveMetaobject(
    shop,
    ALL.map((handle) => ({ ...page(handle), fields: { title: TITLES[handle] } })),
  );
  return shop;
}

/** The simulator runs in this process, so it reads the same clock. */
function stopClock() {
  vi.useFakeTimers({ toFake: ["Date"] });
  onTestFinished(() => vi.useRealTimers());
  return (ms) => vi.setSystemTime(Date.now() + ms);
}

test("a creation, a change and a deletion each reach the list late, and a read by handle at once", async () => {
  const pass = stopClock();
  const shop = await installedShop({ scopes: ["write_metaobjects", "read_metaobject_definitions"] });
  const seen = async () => [(await read(shop, page("home")))?.displayName, await listed(shop, {}, "displayName")];
  const count = async () =>
    (await graphql(shop, "{ metaobjectDefinitions(first: 2) { nodes { metaobjectsCount } } }")).body.data
      .metaobjectDefinitions.nodes[1].metaobjectsCount;

  await save(shop, page("home"), { title: "One" });
  expect([await seen(), await count()]).toEqual([["One", []], 0]);
  pass(1500);
  await save(shop, page("home"), { title: "Two" });
  pass(1500);
  expect([await seen(), await count()]).toEqual([["Two", ["One"]], 1]);
  await control.deleteMetaobject(shop, page("home"));
  pass(1500);
  expect(await seen()).toEqual([undefined, ["Two"]]);
  await control.configure(shop, { indexLagMs: 0 });
  expect(await seen()).toEqual([undefined, []]);
});

test("a list is sorted by id, name or time, either way", async () => {
  const pass = stopClock();
  const shop = await stockedShop();
  pass(1000);
  await save(shop, page("winter"), { layout: "{}" });
  expect(await listed(shop)).toEqual(ALL);
  expect(await listed(shop, { sortKey: "display_name" })).toEqual(["home", "summer", "gift-guide", "winter"]);
  expect(await listed(shop, { sortKey: "updated_at", reverse: true })).toEqual([
    "winter",
    "home",
    "gift-guide",
    "summer",
  ]);
});

test("a cursor outlives its entry, and holds only in its own order", async () => {
  const shop = await stockedShop();
  const { hasNextPage, endCursor: after } = (await list(shop, { first: 2 })).data.metaobjects.pageInfo;
  await control.deleteMetaobject(shop, page("winter"));
  const rest = (await list(shop, { first: 2, after })).data.metaobjects;
  expect([hasNextPage, rest.pageInfo.hasNextPage]).toEqual([true, false]);
  expect(rest.nodes.map(({ handle }) => handle)).toEqual(["gift-guide", "home"]);
  expect((await list(shop, { after, sortKey: "display_name" })).errors[0].message).toMatch(/^Invalid cursor/);
});

test.each([
  ["first: 251", /^first cannot exceed 250/],
  ["reverse: true", /first or last/],
  ['first: 1, after: "nonsense"', /^Invalid cursor/],
  ['first: 1, sortKey: "handle"', /sort key/],
])("a list with %s is refused", async (args, message) => {
  const { body } = await graphql(await installedShop(), `{ metaobjects(type: "$app:page", ${args}) { nodes { id } } }`);
  expect(body).toMatchObject({ data: null, errors: [{ message: expect.stringMatching(message) }] });
});

test.each([
  ["", ALL],
  ["SALE", ["summer", "winter"]],
  ["sal", []],
  ["sal*", ["summer", "winter"]],
  ['"sal*"', []],
  ["sal\\*", []],
  ["sale summer", ["summer"]],
  ['"sale summer"', []],
  ["'summer sale'", ["summer"]],
  ["home OR summer AND sale", ["summer"]],
  ["home OR (summer AND sale)", ["summer", "home"]],
  ["home or summer", []],
  ["sale -winter", ["summer"]],
  ["summer - home", []],
  ["NOT (sale OR home)", ["gift-guide"]],
  ["guide", ["gift-guide"]],
  ["display_name:guide", []],
  ["handle:gift-guide", ["gift-guide"]],
  ["updated_at:>'2020-01-01T00:00:00Z' id:>0", ALL],
  ["id:<1", []],
  ['"the \\"best\\" gifts"', ["gift-guide"]],
  ['"sale: 20% off"', ["winter"]],
  ["sale\\:20", ["winter"]],
  ["winter sale:20", ALL],
  ["(sale", []],
  ["sale)", []],
  ['"sale', []],
  ["sale OR", []],
])("the query %s finds %j", async (query, handles) => {
  expect(await listed(await stockedShop(), { query })).toEqual(handles);
});

test("a list is priced by first, up to the limit, and what it did not use is refunded", async () => {
  stopClock();
  const shop = await stockedShop();
  expect((await list(shop, { first: 249 })).extensions.cost).toEqual({
    requestedQueryCost: 2 + 249 * 4,
    actualQueryCost: 2 + 4 * 4,
    throttleStatus: { maximumAvailable: 2000, currentlyAvailable: 1982, restoreRate: 100 },
  });
  expect((await list(shop, { first: 250 })).errors).toMatchObject([{ extensions: { code: "MAX_COST_EXCEEDED" } }]);
  await control.configure(shop, { bucketSize: 100 });
  expect((await list(shop, { first: 25 })).errors).toMatchObject([{ extensions: { code: "THROTTLED" } }]);
});

test("a mutation costs 10, and the objects within its entry", async () => {
  const query = `mutation { metaobjectUpsert(handle: { type: "$app:page", handle: "home" }) {
    metaobject { capabilities { publishable { status } } fields { key } } userErrors { code }
  } }`;
  expect((await graphql(await installedShop(), query)).body.extensions.cost.actualQueryCost).toBe(13);
});
