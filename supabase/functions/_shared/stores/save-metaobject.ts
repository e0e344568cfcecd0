import type { Metaobject, MetaobjectFields, MetaobjectHandle } from "../api/editor.ts";
import { shopifyClient } from "../credentials/shopify-client.ts";
import { nothing, rpc } from "../database/rpc.ts";
import { logFailure } from "../runtime/log.ts";
import { upsertMetaobject } from "../shopify/metaobjects.ts";
import type { OpenedStore } from "./open-store.ts";

/** Writes to Shopify, and records who did. */
export async function saveMetaobject(
  store: OpenedStore,
  handle: MetaobjectHandle,
  fields: MetaobjectFields,
): Promise<Metaobject> {
  const saved = await upsertMetaobject(shopifyClient(store.credentials), handle, fields);
  const details = { id: saved.id, type: saved.type, handle: saved.handle, keys: fields.map(({ key }) => key) };
  // Shopify has the change, so the caller must not be told that it failed. The record then goes to the log.
  await rpc(
    "record_metaobject_save",
    { p_store_id: store.id, p_actor: store.actor, p_details: details },
    nothing,
  ).catch((error) => logFailure("unrecorded_save", error, { store: store.domain, actor: store.actor, details }));
  return saved;
}
