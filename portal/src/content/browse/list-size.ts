import { counted } from "../../ui/counted.ts";
import type { EntryList } from "./entries-query.ts";

/** How long a list is, as far as that is known. Shopify counts a type, but neither a search nor a status. */
export function listSize({ entries, isWhole, search, total }: EntryList, status: string, shown: number): string {
  if (isWhole)
    return search || status ? counted(shown, "entry matches", "entries match") : counted(shown, "entry", "entries");
  if (status) return `Only the first ${entries.length.toLocaleString()} entries have been checked.`;
  if (!total || total.count <= shown) return `Showing the first ${counted(shown, "entry", "entries")}`;
  return `Showing ${shown.toLocaleString()} of ${total.mayLag ? "about " : ""}${counted(total.count, "entry", "entries")}`;
}
