import type { Metaobject } from "../../../supabase/functions/_shared/api/content/entries.ts";
import { KustomizerError } from "../backend/api.ts";

/** What a refused change found in place of its base: an entry, or null for none. Undefined for any other failure. */
export function foundInstead(error: unknown): Metaobject | null | undefined {
  const isConflict = error instanceof KustomizerError && error.reason === "CONTENT_CONFLICT";
  return isConflict ? (error.details.metaobject ?? null) : undefined;
}

/** Whether a conflict's own change may have been made, before the one that it met. */
export function mayHaveWritten(error: unknown): boolean {
  return error instanceof KustomizerError && error.details.may_have_written === true;
}
