import { type ContenderName, delayedDatabase, startContender } from "../contenders.ts";
import { type Figure, interleave, percentile } from "../figures.ts";
import { storeAt } from "../load.ts";
import type { Rig } from "../rig.ts";
import type { Sizes } from "../sizes.ts";

/** From starting a Deno process to its first answer, which for all but the baseline is a whole metaobject read. */
export async function measureCold(rig: Rig, sizes: Sizes): Promise<Figure[]> {
  const figures: Figure[] = [];
  for (const delayMs of [0, 20]) {
    using database = await delayedDatabase(rig, delayMs);
    const start = (name: ContenderName) => async (): Promise<number> => {
      const startedAt = performance.now();
      await using contender = await startContender(rig, name, database.env);
      await contender.read(storeAt(rig.stores, 0));
      return performance.now() - startedAt;
    };
    const contenders = {
      ours: start("ours"),
      supabaseJs: start("supabaseJs"),
      floor: start("floor"),
      peer: start("peer"),
    };
    // Fills Deno's cache of transpiled modules, which deploying does for a hosted function.
    if (delayMs === 0) await interleave(1, contenders);

    const times = await interleave(sizes.coldStarts, contenders);
    const from = {
      ours_ms: percentile(times.ours, 0.5),
      supabase_js_ms: percentile(times.supabaseJs, 0.5),
      floor_ms: percentile(times.floor, 0.5),
      peer_ms: percentile(times.peer, 0.5),
    };
    const measure = `Cold start against importing supabase-js, ${delayMs} ms delay`;
    figures.push({ measure, value: from.ours_ms / from.supabase_js_ms, unit: "x", target: { atMost: 1.1 }, from });
  }
  return figures;
}
