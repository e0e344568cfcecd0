import type { ListedMetaobject } from "../../../../supabase/functions/_shared/api/content/entries.ts";
import type { ListedVersion } from "../../../../supabase/functions/_shared/api/content/history.ts";

export type ListedEntry = Pick<ListedMetaobject, "handle" | "displayName" | "status" | "updatedAt">;

/** After an import, thousands may be recent. The newest are those that Shopify's list lacks. */
const MAX_ADDED = 25;

/** Corrects Shopify's lagging list by `recentChanges`. A changed entry that it does not hold comes first. */
export function overlayChanges(listed: ListedEntry[], changes: ListedVersion[], search: string): ListedEntry[] {
  const unseen = new Map(changes.map((change) => [change.handle.handle, change]));
  const corrected = listed.flatMap((entry) => {
    const change = unseen.get(entry.handle);
    unseen.delete(entry.handle);
    // A later time is that of an edit in Shopify's admin.
    if (!change || Date.parse(entry.updatedAt) > Date.parse(change.created_at)) return [entry];
    return rowsFor(change, change.displayName === entry.displayName ? "" : search);
  });
  const added = [...unseen.values()].flatMap((change) => rowsFor(change, search));
  return [...added.slice(0, MAX_ADDED), ...corrected];
}

function rowsFor({ action, handle, displayName, status, created_at }: ListedVersion, search: string): ListedEntry[] {
  const isListed = action !== "deleted" && isFound(`${displayName} ${handle.handle}`, search);
  return isListed ? [{ handle: handle.handle, displayName, status, updatedAt: created_at }] : [];
}

function isFound(text: string, search: string): boolean {
  const [words, starts] = [wordsOf(text), wordsOf(search)];
  if (starts.length === 0) return text.includes(search);
  return starts.every((start) => words.some((word) => word.startsWith(start)));
}

function wordsOf(text: string): string[] {
  return text.toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
}
