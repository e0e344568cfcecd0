import type { z } from "zod";
import type { Metaobject, MetaobjectChange } from "../api/content/entries.ts";
import type { historyRestore } from "../api/content/history.ts";
import type { Caller } from "../platform/http/caller.ts";
import type { ShopifyClient } from "../shopify/admin-api.ts";
import { refusedKeys, upsertMetaobject } from "../shopify/metaobjects.ts";
import { changeEntry } from "./change-entry.ts";
import { openStore } from "./open-store.ts";
import { fieldValue } from "./repeats.ts";
import { getVersion } from "./versions.ts";

export async function restoreVersion(
  caller: Caller,
  request: z.output<typeof historyRestore.body>,
): Promise<z.output<typeof historyRestore.answer>> {
  const store = await openStore(caller, request, "check");
  const { entry } = await getVersion(store.id, request.id);
  const handle = { type: entry.type, handle: entry.handle };
  const fields = entry.fields.map(({ key, value }) => ({ key, value }));

  // By the name that cannot have moved to another store meanwhile.
  const metaobject = await changeEntry(
    caller,
    { ...request, domain: store.shopify_domain },
    { action: "restored", handle, wanted: { fields }, write: (shopify) => saveWhatFits(shopify, { handle, fields }) },
  );
  const skipped = fields.filter(({ key }) => fieldValue(metaobject, key) !== fieldValue(entry, key));
  return { metaobject, skipped_fields: skipped.map(({ key }) => key) };
}

/** Leaves out the values that Shopify refuses, unless that is all of them. */
async function saveWhatFits(shopify: ShopifyClient, change: MetaobjectChange): Promise<Metaobject> {
  try {
    return await upsertMetaobject(shopify, change);
  } catch (error) {
    const refused = refusedKeys(error);
    const fields = change.fields?.filter(({ key }) => !refused.includes(key)) ?? [];
    if (fields.length === 0 || fields.length === change.fields?.length) throw error;
    return await saveWhatFits(shopify, { ...change, fields });
  }
}
