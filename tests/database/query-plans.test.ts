import { afterAll, beforeAll, expect, test } from "vitest";
import { ACCESS_QUERIES, sequentialScans } from "../../bench/access-queries.ts";
import { HISTORY_QUERIES } from "../../bench/history-queries.ts";
import { seedHistory, seedStores } from "../../bench/seed-stores.ts";
import { withConnection } from "../../local/database/postgres.ts";
import { createScratchDatabase } from "../support/scratch-database.ts";

let scratch: Awaited<ReturnType<typeof createScratchDatabase>>;
beforeAll(async () => {
  scratch = await createScratchDatabase();
  await scratch.migrate();
  await seedStores(scratch.url, 1, 5000);
  await seedHistory(scratch.url, 100);
});
afterAll(() => scratch.drop());

const caller = (n: number) => `jsonb_build_object('kind', 'user', 'user_id', md5('user${n}'), 'rate_limit', 1000)`;
const statement = (text: (n: number) => string) => (database, n: number) => database.query(text(n));

const queries = {
  ...ACCESS_QUERIES,
  ...HISTORY_QUERIES,
  "An unknown domain": statement((n) => `select open_store(${caller(n)}, '{nobody.example}', 'reader', true)`),
  "The connections list": statement((n) => `select list_connections(${caller(n)})`),
  "The start of a sync": statement((n) => `select begin_legacy_sync(${caller(n)})`),
  "Finding an installed shop": statement((n) => `select find_store('${n}', '{seed-${n}.myshopify.com}')`),
};

function scansOf(query) {
  return withConnection(scratch.url, (database) =>
    sequentialScans(database, async () => {
      // Postgres may change to a generic plan after five runs.
      for (let n = 10; n <= 80; n += 10) await query(database, n);
    }),
  );
}

test.each(Object.entries(queries))("%s scans no table", async (_name, query) => {
  expect(await scansOf(query)).toEqual([]);
});

test("a scan would be noticed", async () => {
  expect(await scansOf(statement(() => "select from stores where name = 'x'"))).toEqual(["stores"]);
});
