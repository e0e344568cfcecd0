import type { MetaobjectHandle } from "../../../supabase/functions/_shared/api/content/entries.ts";
import { ROOT } from "../app/paths.ts";
import type { ListView } from "./browse/list-view.ts";

/** A place in a store's content. With no `view`, it is the types, a type's entries, or an entry. */
export interface ContentPlace {
  type?: string;
  handle?: string;
  /** `new` with a handle suggests it, and `copy` starts from that entry. */
  view?: "new" | "copy" | "history" | "deleted";
}

const VIEWS = ["new", "copy", "history", "deleted"] as const;

export function contentPath(shopifyDomain: string, place: ContentPlace & Partial<ListView> = {}): string {
  const parts = Object.entries({ store: shopifyDomain, ...place }).filter(([, value]) => value);
  return `${ROOT}/content?${new URLSearchParams(parts)}`;
}

export function placeOf(address: URLSearchParams): ContentPlace {
  const type = address.get("type")?.trim().toLowerCase() || undefined;
  const handle = (type && address.get("handle")?.trim().toLowerCase()) || undefined;
  return { type, handle, view: VIEWS.find((view) => view === address.get("view")) };
}

export function handleAt({ type, handle }: ContentPlace): MetaobjectHandle | undefined {
  return type && handle ? { type, handle } : undefined;
}

export function isHistory({ view }: ContentPlace): boolean {
  return view === "history" || view === "deleted";
}
