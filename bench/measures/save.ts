import { type Contender, delayedDatabase, startContender } from "../contenders.ts";
import { type Figure, interleave, milliseconds, percentile } from "../figures.ts";
import { post } from "../http.ts";
import { storeAt } from "../load.ts";
import { HANDLE, type Rig } from "../rig.ts";
import type { Sizes } from "../sizes.ts";

/** A save of 2 KB that changes its entry, and so adds a version. Each contender has an entry of its own in each store. */
export async function measureSave(rig: Rig, sizes: Sizes): Promise<Figure[]> {
  const figures: Figure[] = [];
  const saving =
    ({ origin }: Contender, path: string, handle: string) =>
    (round: number) => {
      const { domain, owner, accessToken: access_token } = storeAt(rig.stores, round);
      const fields = [{ key: "settings", value: JSON.stringify({ text: crypto.randomUUID().repeat(56) }) }];
      const body = { domain, handle: { ...HANDLE, handle }, fields, access_token, user_id: owner.id };
      return milliseconds(() => post(`${origin}/${path}`, { authorization: `Bearer ${owner.token}` }, body));
    };
  for (const delayMs of [0, 20]) {
    using database = await delayedDatabase(rig, delayMs);
    await using ours = await startContender(rig, "ours", database.env);
    await using bare = await startContender(rig, "bareSave", database.env);
    const contenders = {
      ours: saving(ours, "kustomizer_shopify_metaobject_upsert", "ours"),
      bare: saving(bare, "bare-save", "bare"),
    };
    const turns = rig.stores.map((_, turn) => turn);
    for (const save of Object.values(contenders)) {
      for (let sent = 0; sent < sizes.warmUpRequests / 4; sent += turns.length) await Promise.all(turns.map(save));
    }

    const times = await interleave(sizes.delayedLatencyRounds, contenders);
    const from = { ours_ms: percentile(times.ours, 0.5), bare_ms: percentile(times.bare, 0.5) };
    const measure = `Save p50 against the same calls made bare, ${delayMs} ms delay`;
    figures.push({ measure, value: from.ours_ms / from.bare_ms, unit: "x", target: { atMost: 1.15 }, from });
  }
  return figures;
}
