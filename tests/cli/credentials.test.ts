import pMap from "p-map";
import { afterAll, beforeAll, beforeEach, describe, expect, onTestFinished, test } from "vitest";
import { generateKey, KeyRing, keyIdOf, parseKey } from "../../supabase/functions/_shared/platform/crypto/key-ring.ts";
import { kustomizer, settingsFile } from "../support/cli.ts";
import { NON_EXPIRING, storesOn } from "../support/credentials.ts";
import { insertLegacyShop } from "../support/legacy.ts";
import { type PrivateStack, startPrivateStack } from "../support/private-stack.ts";
import { uniqueEmail, uniqueName, uniqueShop } from "../support/unique.ts";

// These commands reach every store, so they have a stack to themselves.
let own: PrivateStack;
let newStore: ReturnType<typeof storesOn>;

beforeAll(async () => {
  own = await startPrivateStack();
  newStore = storesOn(own.info);
});
afterAll(() => own?.stop());
beforeEach(async () => {
  await own.pool.query("delete from store_shopify_credentials; delete from shops; delete from shop_credentials");
});

const idOf = (key: string) => keyIdOf(parseKey(key));

async function run(command: string, settings?: Record<string, string>) {
  const target = settings ? ["--settings", await settingsFile({ ...own.info.env, ...settings })] : [];
  const result = await kustomizer([...command.split(" "), ...target], { on: own });
  const secrets = [...(await own.shopify.allTokens()), own.info.env.SHOPIFY_TOKEN_ENCRYPTION_KEY];
  expect(secrets.filter((secret) => (result.stdout + result.stderr).includes(secret))).toEqual([]);
  return result;
}

async function legacyShop({ key = own.info.env.SHOPIFY_TOKEN_ENCRYPTION_KEY_LEGACY } = {}) {
  const shop = await own.shopify.createShop({ name: uniqueShop() });
  const { access_token: accessToken } = await own.shopify.issueToken(shop, { kind: "non-expiring" });
  await insertLegacyShop({ shopifyDomain: shop.domain, ownerEmail: uniqueEmail(), accessToken, key }, own.pool);
  return shop;
}

describe("keys", () => {
  test("generate prints a fresh key and nothing else, with no stack", async () => {
    const env = { KUSTOMIZER_DATA_DIR: undefined };
    const [plain, { json }] = await pMap([[], ["--json"]], (flags) =>
      kustomizer(["keys", "generate", ...flags], { env }),
    );
    expect(parseKey(plain.stdout.trim())).toHaveLength(32);
    expect(json).toEqual({ ok: true, key: expect.not.stringContaining(plain.stdout.trim()), id: idOf(json.key) });
  });

  test("rotate re-encrypts every row, after which the old key can be retired", async () => {
    const stores = await Promise.all([newStore(), newStore()]);
    const [oldKey, key] = [own.info.env.SHOPIFY_TOKEN_ENCRYPTION_KEY, generateKey()];
    const both = { SHOPIFY_TOKEN_ENCRYPTION_KEY: key, SHOPIFY_TOKEN_ENCRYPTION_KEY_LEGACY: oldKey };

    expect((await run("keys rotate --dry-run --json", both)).json).toMatchObject({ ok: true, due: 2, reencrypted: 0 });
    expect((await run("keys status --json", both)).json.keys).toMatchObject([
      { id: idOf(key), role: "current", rows: 0, retirable: false },
      { id: idOf(oldKey), role: "legacy", rows: 2, retirable: false },
    ]);
    expect(await run("keys rotate", both)).toMatchObject({ code: 0, stderr: expect.stringContaining("2 of 2") });
    expect((await run("keys status", both)).stdout).toMatch(new RegExp(`${idOf(oldKey)} .* can be retired`));

    const { origin, close } = await own.startFunctions({ SHOPIFY_TOKEN_ENCRYPTION_KEY: key });
    onTestFinished(close);
    expect(await pMap(stores, (store) => store.use(origin))).toEqual(["ok", "ok"]);
  });

  test("rotate goes through several batches and past a damaged row, and then fails", async () => {
    const oldKey = generateKey();
    const ring = new KeyRing(parseKey(oldKey));
    const rows = await pMap(Array(1100).fill(0), async (_, index) => {
      const id = crypto.randomUUID();
      return { id, shop: uniqueShop(), sealed: await ring.seal("{}", index === 0 ? "another store" : id) };
    });
    await own.sql`
      with given as (select * from jsonb_to_recordset(${JSON.stringify(rows)}) as given (id uuid, shop text, sealed text)),
      names as (insert into store_domains (domain, store_id) select shop, id from given),
      made as (insert into stores (id, domain, shopify_domain, name) select id, shop, shop, shop from given)
      insert into store_shopify_credentials (store_id, shopify_domain, sealed_tokens, token_kind)
      select id, shop, sealed, 'custom_app' from given`;
    expect(await run("keys rotate --json", { SHOPIFY_TOKEN_ENCRYPTION_KEY_LEGACY: oldKey })).toMatchObject({
      code: 1,
      json: { reencrypted: 1099, remaining: 1 },
    });
  });

  test("status fails when rows are under a key that no setting holds", async () => {
    await newStore();
    const { code, json } = await run("keys status --json", { SHOPIFY_TOKEN_ENCRYPTION_KEY: generateKey() });
    expect([code, json.keys.at(-1)]).toMatchObject([1, { role: "missing", rows: 1, retirable: false }]);
  });

  test("a key is needed until each of its legacy tokens is imported or known to be dead", async () => {
    const [, dead, frozen] = await Promise.all([legacyShop(), legacyShop(), legacyShop()]);
    await own.shopify.uninstall(dead, { deliver: false });
    await own.shopify.configure(frozen, { status: "frozen" });
    const legacyKey = async () => (await run("keys status --json")).json.keys[1];
    expect(await legacyKey()).toMatchObject({ rows: 0, legacy_rows: 3, retirable: false });

    await run("legacy import");
    expect(await legacyKey()).toMatchObject({ legacy_rows: 1, some_legacy_shops: [frozen.domain], retirable: false });
    await own.shopify.configure(frozen, { status: "open" });
    await run("legacy import");
    expect(await legacyKey()).toMatchObject({ legacy_rows: 0, retirable: true });
  });
});

describe("legacy import", () => {
  test("it imports every shop, names those that it cannot, and can be run again", async () => {
    const [live, dead, locked] = await Promise.all([legacyShop(), legacyShop(), legacyShop({ key: generateKey() })]);
    await own.shopify.uninstall(dead, { deliver: false });
    await insertLegacyShop({ shopifyDomain: null, name: "Nameless", ownerEmail: null }, own.pool);
    // More than one page.
    await own.sql`insert into shops (shopify_domain) select ${uniqueName("bare")} || n from generate_series(1, 100) as n`;
    const problems = expect.arrayContaining([
      { shop: dead.domain, problem: "rejected" },
      { shop: locked.domain, problem: "unreadable" },
      { shop: "Nameless", problem: "NO_SHOPIFY_DOMAIN" },
    ]);
    const expected = { code: 1, json: { shops: 104, imported: 1, missing: 100, problems } };

    const stores = await own.sql`select count(*) from stores`;
    expect(await run("legacy import --dry-run --json")).toMatchObject(expected);
    expect(await own.sql`select count(*) from stores`).toEqual(stores);

    expect(await run("legacy import --json")).toMatchObject(expected);
    expect(await own.sql`select shopify_domain from store_shopify_credentials`).toEqual([
      { shopify_domain: live.domain },
    ]);
    expect(await own.shopify.count(live, "migration")).toBe(0);
    expect((await run("legacy import")).stdout).toMatch(/Tokens imported +0\nConnected already +1\n/);
  });
});

describe("tokens", () => {
  test("migrate warns, exchanges each live token, and leaves custom apps' alone", async () => {
    const [old, dead, pasted] = await pMap([1, 2, 3], () => newStore(NON_EXPIRING));
    await own.shopify.uninstall(dead.shop, { deliver: false });
    await pasted.pasteCustomToken();
    await legacyShop();

    const dryRun = await run("tokens migrate --dry-run --json");
    expect(dryRun).toMatchObject({
      code: 0,
      json: { due: 2 },
      stderr: expect.stringMatching(/cannot be undone.*old app/),
    });
    expect(await own.shopify.requests(old.shop)).toEqual([]);
    expect((await run("tokens status")).stdout).toMatch(/Non-expiring +2 .*tokens migrate/);

    expect(await run("tokens migrate --json")).toMatchObject({
      code: 0,
      json: { migrated: 1, needs_reconnect: [dead.shop.domain], failed: [], remaining: 0 },
    });
    expect([await old.use(), await pasted.use()]).toEqual(["ok", "ok"]);
    expect((await run("tokens status --json")).json).toMatchObject({
      expiring: 1,
      non_expiring: 0,
      custom_app: 1,
      needs_reconnect: 1,
      legacy_not_imported: 1,
      attention: [{ shopify_domain: dead.shop.domain }],
    });
  });

  test("migrate names a wrong secret, and works at once when it is corrected", async () => {
    const store = await newStore(NON_EXPIRING);
    await store.set("upkeep_failures = 5");
    expect(await run("tokens migrate", { SHOPIFY_APP_CLIENT_SECRET: uniqueName("wrong") })).toMatchObject({
      code: 1,
      stdout: expect.stringContaining("SHOPIFY_APP_CLIENT_SECRET"),
    });
    expect((await run("tokens migrate --json")).json).toMatchObject({ ok: true, migrated: 1 });
  });
});
