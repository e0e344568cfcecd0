import pg from "pg";
import { withConnection } from "../../local/database/postgres.ts";
import { pushMigrations } from "../../local/database/supabase-cli.ts";
import { installSupabaseSchema } from "../../local/database/supabase-schema.ts";
import { ACCESS_QUERIES, sequentialScans } from "../access-queries.ts";
import { type Figure, interleave, milliseconds, percentile } from "../figures.ts";
import type { Rig } from "../rig.ts";
import { seedStores } from "../seed-stores.ts";
import type { Sizes } from "../sizes.ts";

/** A prime, so that stepping by it visits stores all over the table, and none twice. */
const STRIDE = 7919;
/** Few enough that their pages stay in the local Postgres's 128 MB of buffers. */
const STORES_IN_USE = 200;

/** The same queries on two databases of different sizes. They go straight to Postgres, so no overhead hides a change. */
export async function measureScale(rig: Rig, { scale: [few = 0, many = 0], scaleRounds }: Sizes): Promise<Figure[]> {
  await using connections = new AsyncDisposableStack();
  const [small, large] = await Promise.all([seeded(rig, few, connections), seeded(rig, many, connections)]);

  const figures: Figure[] = [];
  let unvisited = STORES_IN_USE;
  for (const [name, query] of Object.entries(ACCESS_QUERIES)) {
    async function compare(stores: string, storeFor: (round: number) => number): Promise<Figure> {
      const timed = (database: pg.Client, size: number) => (round: number) =>
        milliseconds(() => query(database, ((storeFor(round) * STRIDE) % size) + 1));
      const times = await interleave(scaleRounds, { small: timed(small, few), large: timed(large, many) });
      const from = { small_ms: percentile(times.small, 0.5), large_ms: percentile(times.large, 0.5) };
      const measure = `${name}, ${many} stores against ${few}, ${stores}`;
      return { measure, value: from.large_ms / from.small_ms, unit: "x", target: { atMost: 1.3 }, from };
    }
    const scans = await sequentialScans(large, () => query(large, many));
    figures.push(
      await compare("stores in use", (round) => round % STORES_IN_USE),
      await compare("a new store each time", () => ++unvisited),
      { measure: `${name}, sequential scans`, value: scans.length, unit: "scans", target: { atMost: 0 } },
    );
  }
  const { rows } = await large.query("select pg_database_size(current_database()) / 2 ^ 20 as size");
  return [...figures, { measure: `Database size at ${many} stores`, value: rows[0].size, unit: "MB" }];
}

async function seeded({ stack }: Rig, stores: number, connections: AsyncDisposableStack): Promise<pg.Client> {
  const name = `stores_${stores}`;
  await withConnection(stack.db_url, (database) => database.query(`create database ${name}`));
  const url = new URL(`/${name}`, stack.db_url).href;
  await installSupabaseSchema(url);
  await pushMigrations(url);
  await seedStores(url, 1, stores);

  const client = new pg.Client({ connectionString: url, ssl: false });
  await client.connect();
  return connections.adopt(client, () => client.end());
}
