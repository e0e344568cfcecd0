import type { Metaobject } from "../api/content/entries.ts";
import type { ListedVersion } from "../api/content/history.ts";
import { connectionIds, deliverSoon } from "../partners/deliver-soon.ts";
import { nothing, rpc } from "../platform/database/rpc.ts";
import { logFailure } from "../platform/runtime/log.ts";
import type { EntryLease } from "./entry-lease.ts";
import type { OpenedStore } from "./open-store.ts";
import type { Wanted } from "./repeats.ts";

const MAX_NAME_LENGTH = 255;

type Action = ListedVersion["action"];

interface Outcome {
  action: Action;
  wanted: Wanted;
  before: Metaobject | null;
  /** The entry as it was saved, or as it was before its deletion. */
  result: Metaobject;
  /** Whether the entry had been deleted in Shopify's admin, unknown to history. */
  foundDeleted: boolean;
}

/** Keeps a state that did not come through us. If that fails, it must not be written over. */
export function recordFound(lease: EntryLease, found: Metaobject): Promise<void> {
  return rpc("record_found_entry", { p_lease: lease.names, p_version: versionOf("found", found) }, nothing);
}

/** Puts a change that Shopify has taken into history and the activity log, queues it for partners, and ends the lease. */
export async function recordChange(store: OpenedStore, lease: EntryLease, outcome: Outcome): Promise<void> {
  const { wanted, before, result, foundDeleted } = outcome;
  const { id, type, handle } = result;
  // Every member reads this, so it has no values.
  const asked = wanted && { keys: wanted.fields?.map(({ key }) => key) ?? [], status: wanted.status ?? undefined };
  const details = { id, type, handle, ...asked };
  const action = outcome.action === "saved" ? saveAction(before, result) : outcome.action;
  try {
    const args = {
      p_lease: lease.names,
      p_actor: store.actor,
      p_details: details,
      p_version: versionOf(action, result),
      p_is_unchanged: action === "saved" && before?.revision === result.revision,
      p_found_deleted: foundDeleted,
      p_after_seconds: lease.secondsInDoubt,
    };
    const queued = await rpc("record_entry_change", args, connectionIds);
    if (queued.length > 0) void deliverSoon(queued);
  } catch (error) {
    // Shopify has the change, so the caller must not be told that it failed. The entry's next change will find it.
    logFailure("unrecorded_save", error, { store: store.domain, actor: store.actor, action, details });
  }
}

function saveAction(before: Metaobject | null, after: Metaobject): Action {
  const [wasLive, isLive] = [before?.status === "ACTIVE", after.status === "ACTIVE"];
  return wasLive === isLive ? "saved" : isLive ? "published" : "unpublished";
}

function versionOf(action: Action, entry: Metaobject): Record<string, string | null> {
  const isThere = action !== "deleted";
  return {
    action,
    type: entry.type,
    handle: entry.handle,
    // Postgres takes neither a NUL nor half a surrogate pair, except escaped as in `metaobject`.
    display_name: entry.displayName.slice(0, MAX_NAME_LENGTH).replace(/[\0\p{Cs}]/gu, ""),
    status: isThere ? entry.status : null,
    revision: isThere ? entry.revision : null,
    metaobject: JSON.stringify(entry),
  };
}
