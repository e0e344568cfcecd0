import type { z } from "zod";
import type { syncFromLegacy } from "../../supabase/functions/_shared/api/legacy.ts";
import { type Figure, milliseconds } from "../figures.ts";
import { post } from "../http.ts";
import type { Rig } from "../rig.ts";
import { seedLegacyOwner } from "../seed-legacy.ts";
import type { Sizes } from "../sizes.ts";

const SHOPIFY_MS = 100;

/** One owner's first sync. */
export async function measureSync(rig: Rig, { legacyShops }: Sizes): Promise<Figure[]> {
  const { stack } = rig;
  const owner = await seedLegacyOwner(rig, "legacy", legacyShops, { latencyMs: SHOPIFY_MS });

  const ms = await milliseconds(async () => {
    const url = `${stack.url}/functions/v1/sync_owner_stores_from_legacy`;
    let imported = 0;
    let only: string[] | undefined;
    do {
      const answer: z.infer<typeof syncFromLegacy.answer> = JSON.parse(
        await post(url, { authorization: `Bearer ${owner.token}` }, { only }),
      );
      imported += answer.credentials_synced;
      only = answer.skipped.filter(({ reason }) => reason === "OUT_OF_TIME").map(({ domain }) => domain);
    } while (only.length > 0);
    if (imported !== legacyShops) throw new Error(`The sync imported only ${imported} tokens.`);
  });
  const measure = `Sync of ${legacyShops} legacy stores, Shopify answering in ${SHOPIFY_MS} ms`;
  return [{ measure, value: ms / 1000, unit: "s", target: { atMost: 5 } }];
}
