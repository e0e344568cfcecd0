import { QUERIES } from "../../supabase/functions/_shared/shopify/queries.ts";
import { membersOfOneStore, newSignIns, oneKey } from "../callers.ts";
import { type Contender, delayedDatabase, startContender } from "../contenders.ts";
import { type Figure, interleave, milliseconds, percentile } from "../figures.ts";
import { post } from "../http.ts";
import { applyLoad, CALLERS, type Load, storeAt } from "../load.ts";
import { type BenchStore, HANDLE, type Rig } from "../rig.ts";
import type { Sizes } from "../sizes.ts";

const SLOW_SHOPIFY_MS = 100;
/** Few enough that each is read again within the minute. */
const SLOW_STORES = 8;

type Field = Record<"ours" | "floor" | "peer", Contender>;
type Reader = Pick<Contender, "read">;

/** Latency, throughput and memory of a metaobject read, once the runtime has compiled its hot paths. */
export async function measureWarm(rig: Rig, sizes: Sizes): Promise<Figure[]> {
  const figures: Figure[] = [];
  const loads = {
    "many stores": rig.stores,
    "one store": await membersOfOneStore(rig),
    "one caller": await oneKey(rig),
  };
  for (const delayMs of [0, 20]) {
    using database = await delayedDatabase(rig, delayMs);
    await using ours = await startContender(rig, "ours", database.env);
    await using floor = await startContender(rig, "floor", database.env);
    await using peer = await startContender(rig, "peer", database.env);
    const field = { ours, floor, peer };
    for (const each of Object.values(field)) await applyLoad(each, rig.stores, (sent) => sent < sizes.warmUpRequests);

    const label = `${delayMs} ms delay`;
    const rounds = delayMs ? sizes.delayedLatencyRounds : sizes.latencyRounds;
    const warm = await medians(field, rig.stores, rounds);
    const first = await medians(field, await newSignIns(rig, rounds), rounds);
    figures.push(
      ratio(`Warm read p50 against the floor, ${label}`, warm, "floor"),
      ratio(`A caller's first read against the floor, ${label}`, first, "floor", delayMs ? 1.1 : undefined),
    );
    if (delayMs) figures.push(...(await withSlowShopify(rig, field, sizes, label)));
    for (const [name, stores] of Object.entries(loads)) {
      figures.push(...(await throughput(field, stores, sizes, `${name}, ${label}`)));
    }
    figures.push({
      measure: `Peak memory under load, ${label}`,
      value: ours.peakMemoryMb(),
      unit: "MB",
      target: { atMost: 160 },
      from: { floor_mb: floor.peakMemoryMb(), peer_mb: peer.peakMemoryMb() },
    });
  }
  return figures;
}

async function withSlowShopify(rig: Rig, field: Field, sizes: Sizes, label: string): Promise<Figure[]> {
  const { SHOPIFY_ORIGIN_OVERRIDE: origin, SHOPIFY_API_VERSION: version } = rig.stack.env;
  const shopify: Reader = {
    async read({ domain, accessToken }): Promise<void> {
      const query = { query: QUERIES.metaobjectGet, variables: { handle: HANDLE } };
      await post(
        `${origin}/${domain}/admin/api/${version}/graphql.json`,
        { "x-shopify-access-token": accessToken },
        query,
      );
    },
  };
  const stores = rig.stores.slice(0, SLOW_STORES);
  for (const store of stores) {
    await field.ours.read(store);
    await rig.shopify.configure(store, { latencyMs: SLOW_SHOPIFY_MS });
  }
  const times = await medians({ ...field, shopify }, stores, sizes.slowLatencyRounds);
  for (const store of stores) await rig.shopify.configure(store, { latencyMs: 0 });
  const conditions = `${label}, Shopify taking ${SLOW_SHOPIFY_MS} ms`;
  return [
    ratio(`Warm read p50 against the peer, ${conditions}`, times, "peer", 0.9),
    ratio(`Warm read p50 against Shopify's own time, ${conditions}`, times, "shopify", 1.1),
  ];
}

function forEach<T>({ ours, floor, peer }: Field, make: (contender: Contender) => T): Record<keyof Field, T> {
  return { ours: make(ours), floor: make(floor), peer: make(peer) };
}

/** Each reader's median, under `<name>_ms`. */
async function medians(
  readers: Record<string, Reader>,
  stores: BenchStore[],
  rounds: number,
): Promise<Record<string, number>> {
  const timed = Object.entries(readers).map(([name, reader]) => [
    `${name}_ms`,
    (round: number) => milliseconds(() => reader.read(storeAt(stores, round))),
  ]);
  const times = await interleave<string, number>(rounds, Object.fromEntries(timed));
  return Object.fromEntries(Object.entries(times).map(([name, readings]) => [name, percentile(readings, 0.5)]));
}

function ratio(measure: string, from: Record<string, number>, against: string, atMost?: number): Figure {
  const value = Number(from.ours_ms) / Number(from[`${against}_ms`]);
  return { measure, value, unit: "x", target: atMost === undefined ? undefined : { atMost }, from };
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
