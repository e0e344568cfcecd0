import { mkdtempDisposable } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { withConnection } from "../../local/database/postgres.ts";
import { connectingAs, SUPERUSER } from "../../local/database/roles.ts";
import { publicClient } from "../../local/seed/accounts.ts";
import { type Stack, startStack } from "../../local/stack.ts";
import { postgresVersionIn } from "../../scripts/release/fixture/make-fixture.ts";
import { accessOf, historyOf, signIn } from "../../scripts/release/fixture/observe.ts";
import { openSealedValues } from "../../scripts/release/fixture/sealed-values.ts";
import { migrationHashes } from "../../scripts/release/migrations.ts";
import { recordedReleases } from "../../scripts/release/records.ts";
import { servePartner } from "../../scripts/release/story/partners.ts";
import { type Person, readTitle, Stage, saveTitle } from "../../scripts/release/story/stage.ts";
import { DELIBERATE_CHANGES } from "./deliberate-changes.ts";
import { lostRows, rowsToKeep } from "./kept-rows.ts";
import { restore } from "./restore.ts";

describe.each(recordedReleases())("today's stack on the data directory of $name", (release) => {
  const { fixture } = release;
  const { users } = fixture;
  const { domain } = users;
  const running = new AsyncDisposableStack();
  const [lost, partners] = [[], []];
  let stack: Stack;
  let stage: Stage;
  let owner: Person;
  let opened: string[];

  beforeAll(async () => {
    const { path: dataDir } = running.use(await mkdtempDisposable(join(tmpdir(), "kustomizer-test-")));
    const today = migrationHashes();
    const changes = DELIBERATE_CHANGES.filter(({ migration }) => today[migration] && !release.migrations[migration]);
    const tables = await restore(release, dataDir, (database) =>
      Array.fromAsync(fixture.tables, (table) => rowsToKeep(database, table, changes)),
    );
    stack = await startStack({ dataDir, demo: true });
    running.defer(stack.stop);
    stage = new Stage(stack);

    // Before any use, which changes rows.
    opened = await openSealedValues(stack.info);
    await withConnection(connectingAs(SUPERUSER, stack.info.db_url), async (database) => {
      for (const table of tables) lost.push(...(await lostRows(database, table)));
      // The recorded ports may be anybody's by now.
      for (const { config, shops } of users.partners) {
        const partner = await servePartner({ ...config, kustomizerUrl: stack.info.url }, running);
        for (const [name, shop] of shops) partner.example.shops.set(name, shop);
        await database.query("update internal.partners set base_url = $1 where slug = $2", [
          partner.origin,
          config.partnerId,
        ]);
        partners.push(partner);
      }
    });
    owner = await signIn(stage, users.owner);
  });
  afterAll(() => running.disposeAsync());

  test("Postgres is of the major version that wrote the directory", async () => {
    expect(await postgresVersionIn(stack.dataDir)).toBe(fixture.postgresVersion);
  });

  test("every row keeps its values", () => {
    expect(lost).toEqual([]);
  });

  test("every sealed value opens to what it held", () => {
    const unopened = (values: string[]) => values.filter((value) => value === null);
    expect(fixture.opened.filter((value) => !opened.includes(value))).toEqual([]);
    // The release itself had lost the key to one legacy token.
    expect(unopened(opened)).toEqual(unopened(fixture.opened));
  });

  test("the demo account and an open session still work", async () => {
    const demo = JSON.parse(fixture.files["demo.json"]);
    const demoUser = await signIn(stage, demo.email, demo.password);
    expect(await demoUser.call("sync_owner_stores_from_legacy", {})).toMatchObject({ credentials_synced: 1 });
    const { data } = await publicClient(stack.info).auth.refreshSession({ refresh_token: users.refreshToken });
    expect(data.user?.email).toBe(users.owner);
  });

  test.each(users.access)(
    "$email signs in, and has no other access than before",
    async ({ email, isDoubtful, lines }) => {
      const now = await accessOf(stage, email);
      expect(now).toEqual(isDoubtful ? now.filter((line) => lines.includes(line)) : lines);
    },
  );

  test("a removed member stays out, even after a sync", async () => {
    const removed = await signIn(stage, users.removed);
    await removed.call("sync_owner_stores_from_legacy", {});
    await expect(readTitle(removed, domain, "main")).rejects.toMatchObject({ status: expect.toBeOneOf([403, 404]) });
  });

  test("content reads back, and the simulator has every entry", async () => {
    for (const each of users.titles) expect(await readTitle(owner, each.domain, each.handle)).toBe(each.title);
    expect(await stage.shopify.metaobjects(domain)).toEqual(
      expect.arrayContaining(users.entries.map(({ id, values }) => expect.objectContaining({ id, values }))),
    );
  });

  test("history has every version, with its values and its author", async () => {
    // Restoring the directory has moved the times.
    const recorded = (users.history ?? []).map(({ created_at: _, ...version }) => version);
    expect(await historyOf(owner, domain)).toMatchObject(recorded);
  });

  test("partners get what was waiting, and their secrets and tokens work", async () => {
    const counts = await stage.withSecret("MAINTENANCE_SECRET").call("maintenance", {});
    const waiting = fixture.tables.find(({ name }) => name === "internal.partner_deliveries").rows;
    expect(counts).toMatchObject({ delivered: waiting.length, failed: 0 });
    for (const { config, example } of partners) {
      expect(JSON.stringify(example.shops.get(domain).metaobjects)).toContain("While partners were down");
      const connected = [...example.shops].filter(([, shop]) => shop.connected);
      expect(connected).toHaveLength(2);
      for (const [name, { kustomizerToken: apiKey }] of connected) {
        expect(await example.status(name)).toMatchObject({ status: "active" });
        if (config.connect === "nonce") await stage.as({ apiKey }).call("kustomizer_auth", { domain: name });
      }
    }
  });

  test("a key writes and spends, and a revoked one does not work", async () => {
    const program = stage.as({ apiKey: users.keys.working });
    await saveTitle(program, domain, "upgraded", "After the upgrade");
    expect(await readTitle(program, domain, "upgraded")).toBe("After the upgrade");
    const spent = await program.call("store_credits_spend", { domain, amount: 1, idempotency_key: "upgraded" });
    expect(spent.balance).toBe(users.balance - 1);
    await expect(readTitle(stage.as({ apiKey: users.keys.revoked }), domain, "main")).rejects.toMatchObject({
      status: 401,
    });
  });

  test("waiting invitations and a claim can be taken up", async () => {
    for (const { email, token, domain, role } of users.invitations) {
      const invited = await signIn(stage, email);
      await invited.call("invitation_accept", { token });
      expect(await invited.call("kustomizer_auth", { domain })).toMatchObject({ store_user: { role } });
    }
    const claimed = await owner.call("store_claim", { claim_token: users.claim });
    expect(await owner.call("store_get", { domain: claimed.domain })).toMatchObject({ store: { role: "owner" } });
  });
});
