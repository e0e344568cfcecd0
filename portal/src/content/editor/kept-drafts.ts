import { useContext, useSyncExternalStore } from "react";
import { typeKey } from "../../../../supabase/functions/_shared/api/content/entry-key.ts";
import { Viewer } from "../../app/viewer.ts";
import type { ContentPlace } from "../content-path.ts";
import { type Draft, isDirty } from "./draft.ts";

// Kept outside the page, so that nothing typed is lost to a look at another page, or to signing in again.
const drafts = new Map<string, Draft>();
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
    read: (at) => drafts.get(`${author} ${at}`),
    write(at, draft) {
      if (draft) drafts.set(`${author} ${at}`, draft);
      else drafts.delete(`${author} ${at}`);
      for (const listener of listeners) listener();
    },
  };
  return [useSyncExternalStore(subscribe, () => keeper.read(place)), keeper];
}
