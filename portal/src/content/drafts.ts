import { useState } from "react";
import { useUser } from "../accounts/session.ts";

/** Unsaved values, by field key. */
export type Draft = ReadonlyMap<string, string>;

// Kept outside the page, so that nothing typed is lost to a look at another page, or to signing in again.
const drafts = new Map<string, Draft>();

addEventListener("beforeunload", (event) => {
  if ([...drafts.values()].some((draft) => draft.size > 0)) event.preventDefault();
});

/** The signed-in user's draft of one entry, and a function that changes it. */
export function useDraft(entry: string): [Draft, (change: (draft: Map<string, string>) => void) => void] {
  const id = `${useUser()?.id} ${entry}`;
  const [, showChange] = useState<Draft>();

  function edit(change: (draft: Map<string, string>) => void): void {
    const draft = new Map(drafts.get(id));
    change(draft);
    drafts.set(id, draft);
    showChange(draft);
  }

  return [drafts.get(id) ?? new Map(), edit];
}
