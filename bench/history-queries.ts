import type pg from "pg";
import { openStore, type StoreQuery } from "./access-queries.ts";

const PAGE_SIZE = 20;
const ENTRY = { type: "$app:page", handle: "page-0" };
const ENTRY_KEY = "$app:page/page-0";

async function save(database: pg.ClientBase, n: number): Promise<void> {
  const [lease_id, revision] = [crypto.randomUUID(), crypto.randomUUID()];
  const lease = { entry_key: ENTRY_KEY, lease_id };
  const store = await openStore(database, n, `seed-${n}.example`, {
    ...lease,
    seconds: 30,
    base: "",
    digest: revision,
  });
  if (!store.entry) throw new Error(`Store ${n} gave no lease.`);
  const version = { ...ENTRY, action: "saved", display_name: "Page", revision, metaobject: revision.repeat(57) };
  await database.query("select public.record_entry_change($1, $2, $3, $4, false, false, 0)", [
    { ...lease, store_id: store.id },
    store.actor,
    ENTRY,
    version,
  ]);
}

async function readPage(database: pg.ClientBase, n: number, entryKey: string | null): Promise<void> {
  const { id } = await openStore(database, n, `seed-${n}.example`);
  const { rows } = await database.query("select public.list_versions($1, false, $2, $3) as page", [
    id,
    PAGE_SIZE,
    entryKey,
  ]);
  if (rows[0].page.versions.length !== PAGE_SIZE) throw new Error(`Store ${n} has less than a page of history.`);
}

/** Both database calls of each, on stores from `seedHistory`. */
export const HISTORY_QUERIES: Record<string, StoreQuery> = {
  "A page of a store's history": (database, n) => readPage(database, n, null),
  "A page of an entry's history": (database, n) => readPage(database, n, ENTRY_KEY),
  "A save": save,
};
