import { typeKey } from "../../../../supabase/functions/_shared/api/content/entry-key.ts";
import { contentPath } from "../content-path.ts";
import type { ListView } from "./list-view.ts";

const lastViews = new Map<string, ListView>();

const keyOf = (domain: string, type: string): string => `${domain}/${typeKey(type)}`;

export function rememberList(domain: string, type: string, view: ListView): void {
  lastViews.set(keyOf(domain, type), view);
}

/** The way from an entry back to its type's list, as this tab last showed it. */
export function pathBackToList(domain: string, type: string): string {
  return contentPath(domain, { type, ...lastViews.get(keyOf(domain, type)) });
}
