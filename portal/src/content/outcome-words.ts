// What to tell the person about a change, chosen from its answer.
import type { Definition, Metaobject } from "../../../supabase/functions/_shared/api/content/entries.ts";
import type { Answer } from "../backend/api.ts";
import { noLongerHas } from "./definitions.ts";

/** For a repeat's answer, which tells of the entry as the first attempt left it. */
const SUPERSEDED = "Your change went through, but the entry has changed again since.";

export const ALREADY_DELETED = "This entry had already been deleted.";

export function savedWords(answer: Answer<"kustomizer_shopify_metaobject_upsert">, didSetStatus: boolean): string {
  if (answer.superseded) return SUPERSEDED;
  const status = didSetStatus && answer.metaobject.status;
  if (status === "ACTIVE") return "Published. It is live now.";
  return status === "DRAFT" ? "Unpublished. It is hidden from shoppers." : "Saved to Shopify.";
}

/** To follow other words. It is empty if no field is named. */
export function leftOutWords(definition: Definition, keys: string[]): string {
  return keys.length > 0 ? ` ${noLongerHas(definition, keys)}, so that was left out.` : "";
}

export function deletedWords({ deleted, superseded }: Answer<"kustomizer_shopify_metaobject_delete">): string {
  if (superseded) return SUPERSEDED;
  return deleted ? "Deleted. You can restore it from History." : ALREADY_DELETED;
}

export function restoredWords(answer: Answer<"kustomizer_history_restore">, before: Metaobject | null): string {
  if (answer.superseded) return SUPERSEDED;
  const isUnchanged = answer.metaobject.revision === before?.revision;
  return isUnchanged ? "It already had these values, so nothing changed." : "Restored.";
}
