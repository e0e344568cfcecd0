import { FileQuestion } from "lucide-react";
import { type ReactNode, useState } from "react";
import { definitionFrom } from "../../../../supabase/functions/_shared/api/content/definition-from.ts";
import type { Definition, MetaobjectHandle } from "../../../../supabase/functions/_shared/api/content/entries.ts";
import type { StoreSummary } from "../../stores/store.ts";
import { ButtonLink } from "../../ui/button.tsx";
import { EmptyState } from "../../ui/empty-state.tsx";
import { QueryView } from "../../ui/query-view.tsx";
import { contentPath } from "../content-path.ts";
import { useEntry } from "../entry-query.ts";
import { isDirty } from "./draft.ts";
import { EntryEditor } from "./entry-editor.tsx";
import { draftPlace, useKeptDraft } from "./kept-drafts.ts";
import NewEntry from "./new-entry.tsx";

interface EntryViewProps {
  store: StoreSummary;
  handle: MetaobjectHandle;
  /** Undefined if the type is not listed. */
  definition: Definition | undefined;
  isCopying: boolean;
}

/** Reads an entry, to edit it or a copy of it. */
export default function EntryView({ store, handle, definition: listed, isCopying }: EntryViewProps): ReactNode {
  const domain = store.shopify_domain;
  const query = useEntry(domain, handle);
  const [kept] = useKeptDraft(draftPlace(domain, handle));
  // Outlasts the entry's deletion, for as long as there are edits to bring it back with.
  const [lastBase, setLastBase] = useState(kept?.base);
  if (kept?.base && kept.base !== lastBase) setLastBase(kept.base);

  return (
    <QueryView query={query}>
      {({ metaobject: saved }) => {
        const shape = saved ?? lastBase;
        const definition = listed ?? (shape && definitionFrom(shape));
        if (definition && isCopying && saved)
          return <NewEntry domain={domain} definition={definition} original={saved} />;
        if (definition && !isCopying && (saved || isDirty(kept))) {
          return <EntryEditor store={store} handle={handle} definition={definition} saved={saved} />;
        }
        const actions = (
          <>
            <ButtonLink href={contentPath(domain, { ...handle, view: "history" })}>History</ButtonLink>
            {listed && store.role !== "reader" && (
              <ButtonLink href={contentPath(domain, { ...handle, view: "new" })}>Create it</ButtonLink>
            )}
          </>
        );
        return (
          <div className="card">
            <EmptyState icon={FileQuestion} title="There is no such entry" actions={actions}>
              Nothing has the handle {handle.handle}. If it was deleted, its history may still have it.
            </EmptyState>
          </div>
        );
      }}
    </QueryView>
  );
}
