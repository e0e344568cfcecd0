import { pushMigrationsOf } from "../../scripts/release/push-migrations.ts";
import { recordedReleases } from "../../scripts/release/records.ts";
import { ACCESS_QUERIES, type StoreQuery, sequentialScans } from "../access-queries.ts";
import type { Figure } from "../figures.ts";
import { HISTORY_QUERIES } from "../history-queries.ts";
import type { Rig } from "../rig.ts";
import { seedHistory } from "../seed-stores.ts";
import { compareQuery, type SeededDatabase, seededDatabase, sizeInMb } from "../seeded-database.ts";
import type { Sizes } from "../sizes.ts";

/** Few enough that their pages stay in the local Postgres's 128 MB of buffers. */
const STORES_IN_USE = 100;
const VERSIONS_PER_STORE = 100;

/** Access at many stores, against few, and against as many under the last release's schema. */
export async function measureScale(rig: Rig, { scale: [few = 0, many = 0], scaleRounds }: Sizes): Promise<Figure[]> {
  const release = recordedReleases().at(-1);
  if (!release) throw new Error("There is no release to compare with.");
  await using small = await seededDatabase(rig, few);
  const seeding = [
    seededDatabase(rig, many),
    seededDatabase(rig, many, (url) => pushMigrationsOf(release, url)),
  ] as const;
  await Promise.all(seeding);
  await using large = await seeding[0];
  await using released = await seeding[1];

  const compare = comparer(scaleRounds);
  return [
    ...(await compare(ACCESS_QUERIES, [large, small], `${many} stores against ${few}`, 1.3)),
    ...(await compare(ACCESS_QUERIES, [large, released], `${many} stores, against the last release`, 1.2)),
    ...(await countScans(ACCESS_QUERIES, large)),
    { measure: `Database size at ${many} stores`, value: await sizeInMb(large), unit: "MB" },
  ];
}

/** Saves and history at many versions, against few. A store has as many in both. */
export async function measureHistory(
  rig: Rig,
  { versions: [few = 0, many = 0], scaleRounds }: Sizes,
): Promise<Figure[]> {
  async function withHistory(versions: number): Promise<SeededDatabase> {
    // Both have every store, so that they differ in their history alone.
    const database = await seededDatabase(rig, many / VERSIONS_PER_STORE);
    await seedHistory(database.url, versions / VERSIONS_PER_STORE);
    return { ...database, stores: versions / VERSIONS_PER_STORE };
  }
  await using small = await withHistory(few);
  await using large = await withHistory(many);
  return [
    { measure: `Database size at ${many} versions`, value: await sizeInMb(large), unit: "MB" },
    ...(await comparer(scaleRounds)(HISTORY_QUERIES, [large, small], `${many} versions against ${few}`, 1.3)),
    ...(await countScans(HISTORY_QUERIES, large)),
  ];
}

/** Times each query on stores that are in use, and then on stores that no earlier comparison has visited. */
function comparer(
  rounds: number,
): (
  queries: Record<string, StoreQuery>,
  pair: [SeededDatabase, SeededDatabase],
  label: string,
  atMost: number,
) => Promise<Figure[]> {
  let visited = STORES_IN_USE;
  return async (queries, pair, label, atMost) => {
    const figures: Figure[] = [];
    for (const [name, query] of Object.entries(queries)) {
      const first = visited;
      visited += rounds;
      const ways = {
        "stores in use": (round: number) => round % STORES_IN_USE,
        "a new store each time": (round: number) => first + round,
      };
      for (const [way, storeFor] of Object.entries(ways)) {
        figures.push(
          await compareQuery(query, pair, { measure: `${name}, ${label}, ${way}`, atMost, rounds, storeFor }),
        );
      }
    }
    return figures;
  };
}

async function countScans(queries: Record<string, StoreQuery>, { client, stores }: SeededDatabase): Promise<Figure[]> {
  const figures: Figure[] = [];
  for (const [name, query] of Object.entries(queries)) {
    const scans = await sequentialScans(client, () => query(client, stores));
    figures.push({ measure: `${name}, sequential scans`, value: scans.length, unit: "scans", target: { atMost: 0 } });
  }
  return figures;
}
