import pg from "pg";
import { withConnection } from "../local/database/postgres.ts";
import { pushMigrations } from "../local/database/supabase-cli.ts";
import { installSupabaseSchema } from "../local/database/supabase-schema.ts";
import type { StoreQuery } from "./access-queries.ts";
import { type Figure, interleave, milliseconds, percentile } from "./figures.ts";
import type { Rig } from "./rig.ts";
import { seedStores } from "./seed-stores.ts";

/** A prime, so that stepping by it visits stores all over the table, and none twice. */
const STRIDE = 7919;
/** One Postgres process can be a quarter slower than another at the same work, so several take turns. */
const CONNECTIONS = 7;

export interface SeededDatabase extends AsyncDisposable {
  url: string;
  client: pg.Client;
  /** Queries go to stores 1 to this. */
  stores: number;
}

/** A database of its own on the rig's Postgres. It is dropped on disposal, since a large one takes gigabytes. */
export async function seededDatabase(
  { stack }: Rig,
  stores: number,
  migrate: (url: string) => Promise<void> = pushMigrations,
): Promise<SeededDatabase> {
  const name = `bench_${crypto.randomUUID().slice(0, 8)}`;
  const onServer = (text: string): Promise<unknown> => withConnection(stack.db_url, (server) => server.query(text));
  await onServer(`create database ${name}`);
  const url = new URL(`/${name}`, stack.db_url).href;
  await installSupabaseSchema(url);
  await migrate(url);
  await seedStores(url, 1, stores);

  const client = await connect(url);
  return {
    url,
    client,
    stores,
    async [Symbol.asyncDispose](): Promise<void> {
      await client.end();
      await onServer(`drop database ${name}`);
    },
  };
}

async function connect(url: string): Promise<pg.Client> {
  const client = new pg.Client({ connectionString: url, ssl: false });
  await client.connect();
  return client;
}

export async function sizeInMb({ client }: SeededDatabase): Promise<number> {
  return (await client.query("select pg_database_size(current_database()) / 2 ^ 20 as size")).rows[0].size;
}

interface Comparison {
  measure: string;
  atMost: number;
  rounds: number;
  /** Which store a round goes to. Both databases get the same number. */
  storeFor(round: number): number;
}

/** The median time of a query on one database, against another. It goes straight to Postgres, so no overhead hides a change. */
export async function compareQuery(
  query: StoreQuery,
  [measured, baseline]: [SeededDatabase, SeededDatabase],
  { measure, atMost, rounds, storeFor }: Comparison,
): Promise<Figure> {
  await using opened = new AsyncDisposableStack();
  async function timed({ url, stores }: SeededDatabase): Promise<(round: number) => Promise<number>> {
    const clients = await Promise.all(Array.from({ length: CONNECTIONS }, () => connect(url)));
    for (const client of clients) opened.defer(() => client.end());
    return (round) => {
      const client = clients[round % CONNECTIONS] as pg.Client;
      return milliseconds(() => query(client, ((storeFor(round) * STRIDE) % stores) + 1));
    };
  }
  const times = await interleave(rounds, { measured: await timed(measured), baseline: await timed(baseline) });
  const from = { ms: percentile(times.measured, 0.5), against_ms: percentile(times.baseline, 0.5) };
  return { measure, value: from.ms / from.against_ms, unit: "x", target: { atMost }, from };
}
