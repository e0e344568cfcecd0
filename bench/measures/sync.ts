import { type Figure, milliseconds } from "../figures.ts";
import { post } from "../http.ts";
import type { Rig } from "../rig.ts";
import { seedLegacyOwner } from "../seed-legacy.ts";
import type { Sizes } from "../sizes.ts";

const SHOPIFY_MS = 100;

/** One owner's first sync. */
export async function measureSync(rig: Rig, { legacyShops }: Sizes): Promise<Figure[]> {
  const { stack } = rig;
  const owner = await seedLegacyOwner(rig, "legacy", legacyShops, SHOPIFY_MS);

  const ms = await milliseconds(async () => {
    const url = `${stack.url}/functions/v1/sync_owner_stores_from_legacy`;
    const { credentials_synced } = JSON.parse(await post(url, { authorization: `Bearer ${owner.token}` }, {}));
    if (credentials_synced !== legacyShops) throw new Error(`The sync imported only ${credentials_synced} tokens.`);
  });
  const measure = `Sync of ${legacyShops} legacy stores, Shopify answering in ${SHOPIFY_MS} ms`;
  return [{ measure, value: ms / 1000, unit: "s", target: { atMost: 5 } }];
}
