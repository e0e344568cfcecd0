import type { Metaobject } from "../../../../../supabase/functions/_shared/api/content/entries.ts";

/** People keep these files for years, so every version that was ever written must stay readable. */
export const FILE_VERSION = 1;

export const MEGABYTE = 1_000_000;
export const MAX_FILE_BYTES = 50 * MEGABYTE;

export interface FileEntry {
  handle: string;
  /** Null leaves the status as it is, and makes a new entry a draft. */
  status: Metaobject["status"];
  /** A null value clears its field. A field that is not named keeps its value. */
  fields: { key: string; value: string | null }[];
}
