import { setFlagsFromString } from "node:v8";
import { resealAll } from "../../supabase/functions/_shared/credentials/reseal.ts";
import { settings } from "../../supabase/functions/_shared/platform/settings/settings.ts";
import type { Database } from "../target/database.ts";
import { progress } from "../terminal.ts";
import { countByKey } from "./key-status.ts";

/** A pass skips rows that are in use. The limit ends a contest with functions that still seal under another key. */
const MAX_PASSES = 3;

export interface Rotation {
  dry_run: boolean;
  key_id: string;
  /** Rows under legacy keys at the start. */
  due: number;
  reencrypted: number;
  /** Rows that are still under legacy keys. */
  remaining: number;
  under_missing_keys: number;
}

export async function rotateKeys(database: Database, dryRun: boolean): Promise<Rotation> {
  // Only one batch is live at a time, but on a large machine V8 would let the spent ones pile up.
  setFlagsFromString("--optimize-for-size");
  let left = await countLeft(database);
  const due = left.remaining;
  let reencrypted = 0;
  for (let pass = 0; !dryRun && pass < MAX_PASSES && left.remaining > 0; pass++) {
    for await (const { resealed } of resealAll()) {
      reencrypted += resealed;
      progress(`Re-encrypted ${reencrypted} of ${due}...`);
    }
    left = await countLeft(database);
  }
  return { dry_run: dryRun, key_id: settings.keyRing.currentId, due, reencrypted, ...left };
}

export function showRotation({ dry_run, key_id, due, reencrypted, remaining, under_missing_keys }: Rotation): string {
  const lines = [
    dry_run ? `Rows to re-encrypt under ${key_id}: ${due}.` : `Rows re-encrypted under ${key_id}: ${reencrypted}.`,
  ];
  if (!dry_run && remaining > 0) {
    lines.push(`Rows left: ${remaining}. They are damaged, or a function still seals under an older key.`);
  }
  if (under_missing_keys > 0) lines.push(`Rows under a key that no setting holds: ${under_missing_keys}.`);
  lines.push(dry_run ? "Nothing was changed." : "Run `kustomizer keys status` before you retire a key.");
  return lines.join("\n");
}

async function countLeft(database: Database): Promise<Pick<Rotation, "remaining" | "under_missing_keys">> {
  const { currentId, legacyIds } = settings.keyRing;
  const left = { remaining: 0, under_missing_keys: 0 };
  for (const [id, count] of await countByKey(database)) {
    if (id !== currentId) left[legacyIds.includes(id) ? "remaining" : "under_missing_keys"] += count;
  }
  return left;
}
