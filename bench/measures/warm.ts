import { withConnection } from "../../local/database/postgres.ts";
import { type Contender, delayedDatabase, startContender } from "../contenders.ts";
import { type Figure, interleave, milliseconds, percentile } from "../figures.ts";
import { applyLoad, CALLERS, type Load, storeAt } from "../load.ts";
import type { BenchStore, Rig } from "../rig.ts";
import type { Sizes } from "../sizes.ts";

type Field = Record<"ours" | "floor" | "peer", Contender>;

/** Latency, throughput and memory of a metaobject read, once the runtime has compiled its hot paths. */
export async function measureWarm(rig: Rig, sizes: Sizes): Promise<Figure[]> {
  const figures: Figure[] = [];
  const busyStore = await joinFirstStore(rig);
  for (const delayMs of [0, 20]) {
    using database = await delayedDatabase(rig, delayMs);
    await using ours = await startContender(rig, "ours", database.env);
    await using floor = await startContender(rig, "floor", database.env);
    await using peer = await startContender(rig, "peer", database.env);
    const field = { ours, floor, peer };
    for (const each of Object.values(field)) await applyLoad(each, rig.stores, (sent) => sent < sizes.warmUpRequests);

    const label = `${delayMs} ms delay`;
    const rounds = delayMs ? sizes.delayedLatencyRounds : sizes.latencyRounds;
    figures.push(
      await latency(field, rig.stores, rounds, {
        measure: `Get p50 against the floor, ${label}`,
        atMost: delayMs ? 1.1 : 1.25,
      }),
      ...(await throughput(field, rig.stores, sizes, `spread over stores, ${label}`)),
      ...(await throughput(field, busyStore, sizes, `one store, ${label}`)),
      {
        measure: `Peak memory under load, ${label}`,
        value: ours.peakMemoryMb(),
        unit: "MB",
        target: { atMost: 128 },
        from: { floor_mb: floor.peakMemoryMb(), peer_mb: peer.peakMemoryMb() },
      },
    );
  }
  return figures;
}

/** Puts every owner on the first store's team, and gives that store as each of them would call it. */
async function joinFirstStore({ stack, stores }: Rig): Promise<BenchStore[]> {
  const store = storeAt(stores, 0);
  await withConnection(stack.db_url, (database) =>
    database.query(
      `insert into public.store_users (store_id, email, role, status)
       select id, unnest($1::text[]), 'admin', 'active' from public.stores where domain = $2
       on conflict do nothing`,
      [stores.map(({ owner }) => owner.email), store.domain],
    ),
  );
  return stores.map(({ owner }) => ({ ...store, owner }));
}

function forEach<T>({ ours, floor, peer }: Field, make: (contender: Contender) => T): Record<keyof Field, T> {
  return { ours: make(ours), floor: make(floor), peer: make(peer) };
}

async function latency(
  field: Field,
  stores: BenchStore[],
  rounds: number,
  { measure, atMost }: { measure: string; atMost: number },
): Promise<Figure> {
  const times = await interleave(
    rounds,
    forEach(field, (contender) => (round: number) => milliseconds(() => contender.read(storeAt(stores, round)))),
  );
  const from = {
    ours_ms: percentile(times.ours, 0.5),
    floor_ms: percentile(times.floor, 0.5),
    peer_ms: percentile(times.peer, 0.5),
    ours_p99_ms: percentile(times.ours, 0.99),
    floor_p99_ms: percentile(times.floor, 0.99),
  };
  return { measure, value: from.ours_ms / from.floor_ms, unit: "x", target: { atMost }, from };
}

async function throughput(field: Field, stores: BenchStore[], sizes: Sizes, label: string): Promise<Figure[]> {
  const loads = await interleave(
    sizes.throughputRounds,
    forEach(field, (contender) => () => {
      const endsAt = performance.now() + sizes.throughputMs;
      return applyLoad(contender, stores, () => performance.now() < endsAt);
    }),
  );
  const rate = (runs: Load[]): number =>
    percentile(
      runs.map((run) => run.perSecond),
      0.5,
    );
  const errors = (runs: Load[]): number => runs.reduce((sum, run) => sum + run.errors, 0);
  const from = { ours_per_s: rate(loads.ours), floor_per_s: rate(loads.floor), peer_per_s: rate(loads.peer) };
  return [
    {
      measure: `Throughput at ${CALLERS} callers against the floor, ${label}`,
      value: from.ours_per_s / from.floor_per_s,
      unit: "x",
      target: { atLeast: 0.8 },
      from,
    },
    {
      measure: `Errors at ${CALLERS} callers, ${label}`,
      value: errors(loads.ours),
      unit: "errors",
      target: { atMost: 0 },
      from: { floor: errors(loads.floor), peer: errors(loads.peer) },
    },
  ];
}
