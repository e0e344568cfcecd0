import type { z } from "zod";
import type { Metaobject, MetaobjectChange } from "../api/content/entries.ts";
import type { historyRestore } from "../api/content/history.ts";
import { isSameValue } from "../api/content/same-value.ts";
import type { Caller } from "../platform/http/caller.ts";
import { refusedKeys } from "../shopify/metaobjects.ts";
import { changeEntry } from "./change-entry.ts";
import type { EntryWriter } from "./entry-writer.ts";
import { openStore } from "./open-store.ts";
import { fieldValue } from "./repeats.ts";
import { getVersion } from "./versions.ts";

export async function restoreVersion(
  caller: Caller,
  request: z.output<typeof historyRestore.body>,
): Promise<z.output<typeof historyRestore.answer>> {
  const store = await openStore(caller, request, "check");
  const { id, idempotency_key: key } = request;
  const { entry } = await getVersion(store.id, id, key ? { rate_key: store.actor.key, key } : undefined);
  const handle = { type: entry.type, handle: entry.handle };
  const fields = entry.fields.map(({ key, value }) => ({ key, value }));

  // By the name that cannot have moved to another store meanwhile.
  const restored = await changeEntry(
    caller,
    { ...request, domain: store.shopify_domain },
    { action: "restored", handle, wanted: { fields }, write: (writer) => saveWhatFits(writer, fields) },
  );
  const skipped = fields.filter(({ key }) => {
    const now = restored.metaobject.fields.find((field) => field.key === key);
    return !isSameValue(now?.type ?? "", now?.value ?? "", fieldValue(entry, key) ?? "");
  });
  return { ...restored, skipped_fields: skipped.map(({ key }) => key) };
}

/** Leaves out the values that Shopify refuses, unless that is all of them. */
async function saveWhatFits(writer: EntryWriter, fields: MetaobjectChange["fields"]): Promise<Metaobject | null> {
  try {
    return await writer.write({ fields });
  } catch (error) {
    const refused = refusedKeys(error);
    const fitting = fields?.filter(({ key }) => !refused.includes(key)) ?? [];
    if (fitting.length === 0 || fitting.length === fields?.length) throw error;
    return await saveWhatFits(writer, fitting);
  }
}
