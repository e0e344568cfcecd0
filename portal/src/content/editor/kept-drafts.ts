import { useContext, useSyncExternalStore } from "react";
import { typeKey } from "../../../../supabase/functions/_shared/api/content/entry-key.ts";
import { Viewer } from "../../app/viewer.ts";
import type { ContentPlace } from "../content-path.ts";
import { type Draft, isDirty } from "./draft.ts";
import { loadDraft, storeDraft } from "./stored-drafts.ts";

// Kept outside the page, so that nothing typed is lost to a look at another page, or to signing in again.
// The tab's storage has a copy, for after a reload, or after Shopify's admin has closed the frame without warning.
const drafts = new Map<string, Draft | undefined>();
const listeners = new Set<() => void>();

addEventListener("beforeunload", (event) => {
  if ([...drafts.values()].some(isDirty)) event.preventDefault();
});

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

/** The same for every spelling of a link to one form. */
export function draftPlace(domain: string, { type = "", handle, view }: ContentPlace): string {
  return JSON.stringify([domain, typeKey(type), handle, view]);
}

export interface DraftKeeper {
  /** The draft at this moment, which after a request may not be the one that was rendered. */
  read(place: string): Draft | undefined;
  write(place: string, draft: Draft | undefined): void;
}

/** The draft that is kept for a place, and the means to change it or another place's. */
export function useKeptDraft(place: string): [Draft | undefined, DraftKeeper] {
  const author = useContext(Viewer);
  const keeper: DraftKeeper = {
    read(at) {
      const key = `${author} ${at}`;
      if (!drafts.has(key)) drafts.set(key, loadDraft(key));
      return drafts.get(key);
    },
    write(at, draft) {
      const key = `${author} ${at}`;
      drafts.set(key, draft);
      // Without a name, the next person at this tab could not be told from this one.
      if (author) storeDraft(key, draft);
      for (const listener of listeners) listener();
    },
  };
  return [useSyncExternalStore(subscribe, () => keeper.read(place)), keeper];
}
