import type { z } from "zod";
import type { Metaobject } from "../api/content/entries.ts";
import { entryKey } from "../api/content/entry-key.ts";
import { historyList, type Version, version } from "../api/content/history.ts";
import { rpc } from "../platform/database/rpc.ts";
import { keptEntry } from "./kept-entry.ts";

const keptVersion = version.omit({ fields: true }).extend({ metaobject: keptEntry });

export function listVersions(
  storeId: string,
  { handle, deleted, limit, before }: z.output<typeof historyList.body>,
): Promise<z.output<typeof historyList.answer>> {
  const args = {
    p_store_id: storeId,
    p_entry_key: handle ? entryKey(handle) : undefined,
    p_only_deleted: deleted === true,
    p_limit: limit,
    p_before: before ?? undefined,
  };
  return rpc("list_versions", args, historyList.answer);
}

/** For a deletion, `entry` is what was deleted. `restore` names a restore that may be a repeat. */
export async function getVersion(
  storeId: string,
  id: number,
  restore?: { rate_key: string; key: string },
): Promise<{ version: Version; entry: Metaobject }> {
  const { metaobject: entry, ...rest } = await rpc(
    "get_version",
    { p_store_id: storeId, p_id: id, p_restore: restore },
    keptVersion,
  );
  return { version: { ...rest, fields: rest.action === "deleted" ? null : entry.fields }, entry };
}
