import { createHash } from "node:crypto";
import type pg from "pg";

/** As `seedStores` makes them. */
function idOf(kind: "user" | "store", n: number): string {
  return createHash("md5").update(`${kind}${n}`).digest("hex");
}

/** What `open_store` answers for the store's owner, with a lease if `entry` asks for one. */
export async function openStore(
  database: pg.ClientBase,
  n: number,
  domain: string,
  entry?: object,
): Promise<{ id: string; actor: object; entry: object | null }> {
  const caller = { kind: "user", user_id: idOf("user", n), rate_limit: 1_000_000 };
  const text = `select public.open_store($1, $2, 'admin', true${entry ? ", $3" : ""}) as answer`;
  const [{ answer }] = (await database.query(text, [caller, [domain], ...(entry ? [entry] : [])])).rows;
  if (answer.store !== `seed-${n}.example`) throw new Error(`${domain}: ${JSON.stringify(answer)}`);
  return answer.data;
}

async function listStores(database: pg.ClientBase, n: number): Promise<void> {
  const claims = `set local request.jwt.claims = '{"sub": "${idOf("user", n)}"}'`;
  // Several statements give a result each, which pg's types do not say.
  const results: unknown = await database.query(
    `${claims}; set local role authenticated; select * from public.stores; reset role`,
  );
  const count = (results as pg.QueryResult[])[2]?.rowCount;
  if (count !== 1) throw new Error(`The owner of store ${n} was shown ${count} stores.`);
}

/** What the owner of seeded store n asks of Postgres. */
export type StoreQuery = (database: pg.ClientBase, n: number) => Promise<unknown>;

export const ACCESS_QUERIES: Record<string, StoreQuery> = {
  "Access check": (database, n) => openStore(database, n, `seed-${n}.example`),
  "Access check by an added name": (database, n) => openStore(database, n, `added-${n}.example`),
  "Access check by a legacy name": (database, n) => openStore(database, n, `old-${n}.example`),
  "RLS store list": listStores,
};

/** The tables that `work` scans from end to end, inside functions too. It is rolled back. */
export async function sequentialScans(database: pg.ClientBase, work: () => Promise<unknown>): Promise<string[]> {
  async function counts(): Promise<Map<string, string>> {
    const { rows } = await database.query(
      "select relid::regclass::text as name, seq_scan from pg_stat_xact_user_tables",
    );
    return new Map(rows.map(({ name, seq_scan }) => [name, seq_scan]));
  }
  await database.query("begin");
  try {
    const before = await counts();
    await work();
    return [...(await counts())].filter(([name, count]) => count !== before.get(name)).map(([name]) => name);
  } finally {
    await database.query("rollback");
  }
}
