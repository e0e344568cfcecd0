import { readFile } from "node:fs/promises";
import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { checkAppearance, openPageAs } from "../support/browser.ts";
import { asFields, bareStore, PAGE } from "../support/content.ts";
import { UNTHROTTLED } from "../support/shop-presets.ts";
import { shopify, sql } from "../support/stack.ts";
import { addMember, finalize } from "../support/stores.ts";
import { endLicence } from "./content-steps.ts";
import { press, see } from "./journeys.ts";

const UPSERT = "**/kustomizer_shopify_metaobject_upsert";
const PRODUCT = "gid://shopify/Product/1";
const BANNER = {
  type: "banner",
  name: "Banner",
  publishable: true,
  fields: [
    { key: "text", name: "Text", type: "multi_line_text_field" },
    { key: "product", name: "Product", type: "product_reference" },
  ],
};

const pathOf = ({ shop }, type = PAGE) => `/app/content?${new URLSearchParams({ store: shop.domain, type })}`;
const titled = (title: string) => ({ fields: asFields({ title }) });

const refusal = (status: number, reason: string, headers = {}) => ({
  status,
  json: { ok: false, reason, message: "It did not work." },
  headers: { "access-control-allow-origin": "*", "access-control-expose-headers": "*", ...headers },
});

/** A file of pages that have their handles as titles. */
function pagesFile(handles: string[]) {
  const entries = handles.map((handle) => ({ handle, fields: { title: handle } }));
  return JSON.stringify({ version: 1, type: PAGE, entries });
}

/** What Shopify holds, by handle. */
async function heldBy({ shop }) {
  const entries = await shopify.metaobjects(shop);
  return Object.fromEntries(
    entries.map(({ handle, status, values }) => [
      handle,
      { status, ...Object.fromEntries(values.map(({ key, value }) => [key, value])) },
    ]),
  );
}

async function downloadPath(page: Page, button: string) {
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, button)]);
  return download.path();
}

async function downloaded(page: Page, button = "Export") {
  return readFile(await downloadPath(page, button), "utf8");
}

function choose(page: Page, content: string | Buffer) {
  const file = { name: "backup.json", mimeType: "application/json", buffer: Buffer.from(content) };
  return page.getByLabel("File", { exact: true }).setInputFiles(file);
}

async function preview(page: Page, content: string | Buffer) {
  await press(page, "Import");
  await choose(page, content);
}

/** Opens a group of the preview or the report, and gives its entries with their notes. */
async function listed(page: Page, title: string) {
  const group = page.getByRole("group", { name: title, exact: true });
  if ((await group.getAttribute("open")) === null) await group.locator("summary").click();
  return (await group.getByRole("listitem").allInnerTexts()).map((text) => text.replaceAll("\n", " | "));
}

test("entries move to another store, but for one that names the first shop's product, and a repeat adds nothing", async () => {
  const from = await bareStore({ shop: { definitions: [BANNER], resources: [PRODUCT] } });
  const to = await bareStore({ owner: from.owner, shop: { definitions: [BANNER] } });
  const banner = (handle, status, fields) => ({ type: "banner", handle, status, fields });
  const text = ' "Été" ☀️\r\n\\n ';
  await shopify.saveMetaobject(from.shop, [
    banner("linen", "ACTIVE", { text: "Linen", product: PRODUCT }),
    banner("summer", "ACTIVE", { text }),
    banner("winter", "DRAFT", { text: "Later" }),
    banner("same", "DRAFT", { text: "Same" }),
  ]);
  await shopify.saveMetaobject(to.shop, [
    banner("winter", "ACTIVE", { text: "Now" }),
    banner("same", "DRAFT", { text: "Same" }),
    banner("own", "ACTIVE", { text: "Own" }),
  ]);
  for (const { shop } of [from, to]) await shopify.configure(shop, { indexLagMs: 0 });
  const before = await heldBy(to);

  const page = await openPageAs(from.owner, pathOf(from, "banner"));
  const file = await downloaded(page);
  await see(page, "Exported 4 entries");
  await checkAppearance(page, "export-done");

  await page.goto(pathOf(to, "banner"));
  await preview(page, Buffer.from(`\uFEFF${file.replaceAll("\n", "\r\n")}`, "utf16le"));
  expect(await listed(page, "Will be created")).toEqual(["linen | New, and published", "summer | New, and published"]);
  expect(await listed(page, "Will be changed")).toEqual(["winter | Text changed · Unpublished"]);
  await checkAppearance(page, "import-preview");
  expect(await listed(page, "Will go live")).toHaveLength(2);
  expect(await listed(page, "Will be unpublished")).toHaveLength(1);
  expect(await listed(page, "Already the same")).toEqual(["same"]);
  expect(await page.getByRole("dialog").innerText()).toContain(to.domain);
  expect(await heldBy(to)).toEqual(before);

  await press(page, "Import 3 entries");
  await see(page, "Imported 2 entries");
  expect(await listed(page, "Not imported")).toEqual([
    "linen | Product: Value references a resource that does not exist.",
  ]);
  await checkAppearance(page, "import-report");
  expect(await heldBy(to)).toEqual({
    ...before,
    summer: { status: "ACTIVE", text },
    winter: { status: "DRAFT", text: "Later" },
  });

  await press(page, "Close");
  await preview(page, file.replace(`"${PRODUCT}"`, "null"));
  await press(page, "Import 1 entry");
  await see(page, "Imported 1 entry");
  await press(page, "Close");
  await preview(page, file.replace(`"${PRODUCT}"`, "null"));
  await see(page, "There is nothing to import");
  await checkAppearance(page, "import-nothing");
});

test("an export has the latest saves while Shopify's list lags, and brings them back after an uninstall", async () => {
  const store = await bareStore();
  await store.save("changed", titled("Old"));
  await store.save("deleted", titled("Old"));
  await shopify.configure(store.shop, { indexLagMs: 0 });
  await shopify.configure(store.shop, { indexLagMs: 600_000, uninstallDeletesAppData: true });
  const page = await openPageAs(store.owner, pathOf(store));
  await store.save("changed", { ...titled("New"), status: "ACTIVE" });
  await store.save("created", { fields: asFields({ layout: '{ "a": 1.0 }' }) });
  await store.remove("deleted");

  const file = await downloaded(page);
  expect(JSON.parse(file).entries).toEqual([
    { handle: "changed", status: "ACTIVE", fields: { title: "New", layout: null } },
    { handle: "created", status: "DRAFT", fields: { title: null, layout: '{ "a": 1.0 }' } },
  ]);

  const before = await heldBy(store);
  await shopify.configure(store.shop, { indexLagMs: 0 });
  await shopify.uninstall(store.shop);
  await finalize({
    shop: store.shop.domain,
    ...(await shopify.issueToken(store.shop)),
    owner_email: store.owner.email,
  });
  expect(await heldBy(store)).toEqual({});
  await page.reload();
  await preview(page, file);
  await press(page, "Import 2 entries");
  await see(page, "Imported 2 entries");
  expect(await heldBy(store)).toEqual(before);
});

test("what was edited after the preview is reported, and not overwritten", async () => {
  const store = await bareStore();
  for (const handle of ["edited", "deleted"]) await store.save(handle, titled("Old"));
  const page = await openPageAs(store.owner, pathOf(store));
  await preview(page, pagesFile(["edited", "deleted", "created", "free"]));
  await see(page, "Import 4 entries");
  for (const handle of ["edited", "created"]) await store.save(handle, titled("Theirs"));
  await store.remove("deleted");

  await press(page, "Import 4 entries");
  await see(page, "Imported 1 entry");
  expect(await listed(page, "Not imported")).toEqual([
    expect.stringMatching(/^edited \| It was changed in the store after the preview/),
    expect.stringMatching(/^deleted \| It was deleted/),
    expect.stringMatching(/^created \| It was created/),
  ]);
  const theirs = { status: "DRAFT", title: "Theirs" };
  expect(await heldBy(store)).toEqual({ edited: theirs, created: theirs, free: { status: "DRAFT", title: "free" } });
});

test("an import waits out a rate limit, and outlives a lost answer", async () => {
  const store = await bareStore();
  const page = await openPageAs(store.owner, pathOf(store));
  await preview(page, pagesFile(["a", "b"]));
  await see(page, "Import 2 entries");
  let isLimited = true;
  let isAnswerLost = true;
  await page.route(UPSERT, async (route) => {
    if (isLimited) return route.fulfill(refusal(429, "RATE_LIMIT_EXCEEDED"));
    if (!isAnswerLost) return route.continue();
    isAnswerLost = false;
    await route.fetch();
    await route.abort();
  });

  await press(page, "Import 2 entries");
  await see(page, /^Waiting, /);
  isLimited = false;
  await see(page, "Imported 2 entries");
  expect(Object.keys(await heldBy(store))).toEqual(["a", "b"]);
});

test("an export waits out Shopify's throttling, and one too large for a file comes in several", async () => {
  const store = await bareStore();
  const layout = JSON.stringify("x".repeat(125_000));
  const handles = Array.from({ length: 170 }, (_, index) => `page-${index}`);
  await shopify.saveMetaobject(
    store.shop,
    handles.map((handle) => ({ type: PAGE, handle, fields: { layout } })),
  );
  await shopify.configure(store.shop, { ...UNTHROTTLED, indexLagMs: 0 });
  const page = await openPageAs(store.owner, pathOf(store));
  await see(page, "page-0");
  await shopify.addFault(store.shop, { on: "graphql", kind: "rate-limit", retryAfter: 11, times: "until-cleared" });
  await page.clock.install();
  await press(page, "Export");
  await see(page, /^Waiting, /);
  await shopify.clearFaults(store.shop);
  await page.clock.fastForward(11_000);

  await see(page, "Download all 2 files");
  await checkAppearance(page, "export-split");
  const paths = [await downloadPath(page, "Download file 1"), await downloadPath(page, "Download file 2")];
  const files = await Promise.all(paths.map((path) => readFile(path, "utf8")));
  expect(files.flatMap((file) => JSON.parse(file).entries.map(({ handle }) => handle))).toEqual(handles);
  await press(page, "Close");
  await press(page, "Import");
  await page.getByLabel("File", { exact: true }).setInputFiles(paths[0]);
  await see(page, "There is nothing to import");
});

test("a file that was imported and undone is written again, under a key of its own", async () => {
  const store = await bareStore();
  const page = await openPageAs(store.owner, pathOf(store));
  const keys = new Set<string>();
  page.on(
    "request",
    (request) => request.url().endsWith("_upsert") && keys.add(request.postDataJSON().idempotency_key),
  );
  for (let round = 0; round < 2; round++) {
    await preview(page, pagesFile(["a"]));
    await press(page, "Import 1 entry");
    await see(page, "Imported 1 entry");
    await press(page, "Close");
    expect(Object.keys(await heldBy(store))).toEqual(["a"]);
    await store.remove("a");
  }
  expect([...keys]).toEqual([expect.any(String), expect.any(String)]);
});

test("an import passes one entry that the server fails on, stops at three in a row, and can be left", async () => {
  const store = await bareStore();
  const file = pagesFile(["bad-1", "a", "bad-2", "bad-3", "bad-4", "b"]);
  const page = await openPageAs(store.owner, pathOf(store));
  let failure = refusal(502, "SHOPIFY_UNAVAILABLE");
  await page.route(UPSERT, (route) =>
    route.request().postDataJSON().handle.handle.startsWith("bad") ? route.fulfill(failure) : route.continue(),
  );
  await preview(page, file);
  await press(page, "Import 6 entries");
  await see(page, "Imported 1 entry, and stopped with 2 to go");
  expect(await listed(page, "May or may not be imported")).toEqual(
    ["bad-1", "bad-2", "bad-3", "bad-4"].map((handle) => `${handle} | It did not work.`),
  );
  expect(await page.getByText(/Not imported|could not be imported/).count()).toBe(0);
  await press(page, "Close");

  failure = refusal(429, "SHOPIFY_THROTTLED", { "retry-after": "3600" });
  await preview(page, file);
  await press(page, "Import 5 entries");
  await see(page, /^Waiting, /);
  await page.evaluate(() => history.pushState(null, "", "/app/stores"));
  await see(page, "Imported 0 entries, and stopped with 5 to go");
});

test("an import that is stopped, by a person or by a failure of every entry, says how far it got", async () => {
  const store = await bareStore();
  const file = pagesFile(["a", "b", "c", "d"]);
  const page = await openPageAs(store.owner, pathOf(store));
  async function holdFirstWrite(button: string) {
    await preview(page, file);
    const hold = await shopify.hold(store.shop, { on: "graphql", operation: "metaobjectUpsert" });
    await press(page, button);
    await hold.reached();
    return hold;
  }

  let hold = await holdFirstWrite("Import 4 entries");
  await press(page, "Stop");
  await hold.release();
  await see(page, "Imported 1 entry, and stopped with 3 to go");
  await press(page, "Close");

  hold = await holdFirstWrite("Import 3 entries");
  await page.route(UPSERT, (route) => route.abort("internetdisconnected"));
  await hold.release();
  await see(page, "Imported 1 entry, and stopped with 2 to go");
  await see(page, /^Kustomizer could not be reached/);
  await checkAppearance(page, "import-stopped");
  await page.unroute(UPSERT);
  await press(page, "Close");

  hold = await holdFirstWrite("Import 2 entries");
  await sql`delete from auth.sessions where user_id = ${store.owner.id}`;
  await hold.release();
  await see(page, "Imported 1 entry, and stopped with 1 to go");
  await see(page, /^Your session has ended/);
  expect(Object.keys(await heldBy(store))).toEqual(["a", "b", "c"]);
});

test("an import that meets an expired licence says so and how far it got, and finishes after a renewal", async () => {
  const store = await bareStore();
  const file = pagesFile(["a", "b"]);
  const page = await openPageAs(store.owner, pathOf(store));
  await preview(page, file);
  const hold = await shopify.hold(store.shop, { on: "graphql", operation: "metaobjectUpsert" });
  await press(page, "Import 2 entries");
  await hold.reached();
  await endLicence(store.owner);
  await hold.release();
  await see(page, "Imported 1 entry, and stopped with 1 to go");
  await see(page, /^This store's licence is not active/);
  await press(page, "Close");
  await see(page, "This store's licence has expired");

  await endLicence(store.owner, null);
  await page.reload();
  await preview(page, file);
  await press(page, "Import 1 entry");
  await see(page, "Imported 1 entry");
  expect(Object.keys(await heldBy(store))).toEqual(["a", "b"]);
});

test("thousands of entries are exported whole, previewed a page at a time, and imported with progress", async () => {
  const store = await bareStore();
  const handles = Array.from({ length: 3000 }, (_, index) => `page-${index + 1}`);
  const saved = handles.slice(0, 250);
  await shopify.saveMetaobject(
    store.shop,
    saved.map((handle) => ({ type: PAGE, handle, fields: { title: handle } })),
  );
  await shopify.configure(store.shop, { ...UNTHROTTLED, indexLagMs: 0 });
  const page = await openPageAs(store.owner, pathOf(store));
  expect(JSON.parse(await downloaded(page)).entries.map(({ handle }) => handle)).toEqual(saved);
  await press(page, "Close");

  await preview(page, pagesFile(handles));
  expect(await listed(page, "Will be created")).toHaveLength(10);
  await page.getByRole("dialog").getByRole("button", { name: "Next" }).click();
  await see(page, "11–20 of 2,750");
  await checkAppearance(page, "import-long");

  await page.route(UPSERT, (route) => route.request().postDataJSON().handle.handle === "page-253" || route.continue());
  await press(page, "Import 2,750 entries");
  await see(page, "Importing: 2 of 2,750 entries done…");
  await checkAppearance(page, "import-running");
});

test("a bad file is refused with the place of its mistake, and another can be chosen", async () => {
  const store = await bareStore();
  const page = await openPageAs(store.owner, pathOf(store));
  await press(page, "Import");
  await see(page, /of up to 50 MB/);
  await checkAppearance(page, "import-choose");
  for (const [content, message] of [
    [Buffer.from(pagesFile(["été"]), "latin1"), /^Line 1, column 55: .* not valid UTF-8/],
    [pagesFile(["home", "Home"]), /^Entries 1 and 2 both have the handle "home"/],
    [pagesFile([]).replace(PAGE, "banner"), /^This file is for the type "banner"/],
    ['{\r\n  "version": 1\r\n  "type": ""\r\n}', /^Line 3, column 3: a comma is missing/],
  ] as const) {
    await choose(page, content);
    await see(page, message);
  }
  await checkAppearance(page, "import-bad-file");

  await choose(page, pagesFile(["home"]));
  await see(page, "Import 1 entry");
  await press(page, "Cancel");
  expect(await heldBy(store)).toEqual({});
});

test("a reader can export, cancel and try again, but not import", async () => {
  const store = await bareStore();
  await store.save("home", titled("Home"));
  const page = await openPageAs(await addMember(store.domain, "reader"), pathOf(store));
  await page.getByRole("button", { name: "Export" }).waitFor();
  expect(await page.getByRole("button", { name: "Import" }).count()).toBe(0);

  const list = "**/kustomizer_shopify_metaobject_list";
  const isExporting = (request) => request.postDataJSON()?.with_fields === true;
  await page.route(list, (route) => isExporting(route.request()) || route.continue());
  await Promise.all([page.waitForRequest(isExporting), press(page, "Export")]);
  await checkAppearance(page, "export-running");
  await Promise.all([page.waitForEvent("requestfailed", isExporting), press(page, "Cancel")]);

  await page.route(list, (route) => (isExporting(route.request()) ? route.abort() : route.continue()));
  await press(page, "Export");
  await see(page, /^Kustomizer could not be reached/);
  await checkAppearance(page, "export-failed");
  await page.unroute(list);
  expect(JSON.parse(await downloaded(page, "Try again")).entries).toMatchObject([{ handle: "home" }]);
});
