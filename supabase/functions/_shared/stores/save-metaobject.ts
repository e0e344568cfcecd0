import type { Metaobject, MetaobjectFields, MetaobjectHandle } from "../api/editor.ts";
import { shopifyClient } from "../credentials/shopify-client.ts";
import { rpc } from "../database/rpc.ts";
import { connectionIds, deliverSoon } from "../partners/deliver-soon.ts";
import { logFailure } from "../runtime/log.ts";
import { upsertMetaobject } from "../shopify/metaobjects.ts";
import type { OpenedStore } from "./open-store.ts";

/** Writes to Shopify, records who did, and passes the change on to partners. */
export async function saveMetaobject(
  store: OpenedStore,
  handle: MetaobjectHandle,
  fields: MetaobjectFields,
): Promise<Metaobject> {
  const saved = await upsertMetaobject(shopifyClient(store.credentials), handle, fields);
  const details = { id: saved.id, type: saved.type, handle: saved.handle, keys: fields.map(({ key }) => key) };
  const p_metaobject = store.syncs ? JSON.stringify(saved) : undefined;
  try {
    const args = { p_store_id: store.id, p_actor: store.actor, p_details: details, p_metaobject };
    const queued = await rpc("record_metaobject_save", args, connectionIds);
    if (queued.length > 0) void deliverSoon(queued);
  } catch (error) {
    // Shopify has the change, so the caller must not be told that it failed. The record then goes to the log.
    logFailure("unrecorded_save", error, { store: store.domain, actor: store.actor, details });
  }
  return saved;
}
