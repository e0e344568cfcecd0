import { connectionIds, deliverSoon } from "../partners/deliver-soon.ts";
import { rpc } from "../platform/database/rpc.ts";
import { logFailure } from "../platform/runtime/log.ts";
import type { MetaobjectIdentity } from "../shopify/metaobjects.ts";
import type { OpenedStore } from "./open-store.ts";

/** Logs who made a change that Shopify has taken, and passes it on to partners. Every member reads `more`. */
export async function recordChange(
  store: OpenedStore,
  action: "saved" | "deleted",
  metaobject: MetaobjectIdentity,
  more: Record<string, string | string[] | undefined> = {},
): Promise<void> {
  const details = { id: metaobject.id, type: metaobject.type, handle: metaobject.handle, ...more };
  const p_metaobject = store.syncs ? JSON.stringify(metaobject) : undefined;
  try {
    const args = { p_store_id: store.id, p_actor: store.actor, p_action: action, p_details: details, p_metaobject };
    const queued = await rpc("record_content_change", args, connectionIds);
    if (queued.length > 0) void deliverSoon(queued);
  } catch (error) {
    // Shopify has the change, so the caller must not be told that it failed. The record then goes to the log.
    logFailure("unrecorded_save", error, { store: store.domain, actor: store.actor, action, details });
  }
}
