import { MAX_BODY_BYTES } from "../../supabase/functions/_shared/platform/http/body.ts";
import { startContender } from "../contenders.ts";
import type { Figure } from "../figures.ts";
import { post } from "../http.ts";
import { storeAt } from "../load.ts";
import type { Rig } from "../rig.ts";

const FIELD_COUNT = 40;
const ROOM_FOR_THE_REST = 4096;

/** A save that is as large as a body may be, which Shopify takes and sends back whole. */
export async function largestSave(rig: Rig, domain: string, handle: string): Promise<object> {
  const keys = Array.from({ length: FIELD_COUNT }, (_, index) => `part_${index}`);
  await rig.shopify.define(domain, { type: "large", fields: keys.map((key) => ({ key, type: "json" })) });
  const value = JSON.stringify("x".repeat(Math.floor((MAX_BODY_BYTES - ROOM_FOR_THE_REST) / FIELD_COUNT)));
  return { domain, handle: { type: "large", handle }, fields: keys.map((key) => ({ key, value })) };
}

export async function measureLargeBody(rig: Rig): Promise<Figure[]> {
  const { domain, owner } = storeAt(rig.stores, 0);
  const body = await largestSave(rig, domain, "main");
  await using ours = await startContender(rig, "ours");
  await post(`${ours.origin}/kustomizer_shopify_metaobject_upsert`, { authorization: `Bearer ${owner.token}` }, body);
  return [{ measure: "Peak memory on a 4 MiB save", value: ours.peakMemoryMb(), unit: "MB", target: { atMost: 160 } }];
}
