import type { Metaobject, MetaobjectChange } from "../api/content.ts";
import { shopifyClient } from "../credentials/shopify-client.ts";
import { upsertMetaobject } from "../shopify/metaobjects.ts";
import type { OpenedStore } from "./open-store.ts";
import { recordChange } from "./record-change.ts";

export async function saveMetaobject(store: OpenedStore, change: MetaobjectChange): Promise<Metaobject> {
  const saved = await upsertMetaobject(shopifyClient(store.credentials), change);
  const keys = change.fields?.map(({ key }) => key) ?? [];
  await recordChange(store, "saved", saved, { keys, status: change.status ?? undefined });
  return saved;
}
