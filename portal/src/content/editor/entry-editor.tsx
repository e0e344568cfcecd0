import { History } from "lucide-react";
import { type ReactNode, useState } from "react";
import { useLocation } from "wouter";
import type {
  Definition,
  Metaobject,
  MetaobjectHandle,
} from "../../../../supabase/functions/_shared/api/content/entries.ts";
import type { StoreSummary } from "../../stores/store.ts";
import { Badge } from "../../ui/badge.tsx";
import { Button, ButtonLink } from "../../ui/button.tsx";
import { Notice } from "../../ui/notice.tsx";
import { Section } from "../../ui/section.tsx";
import { Timestamp } from "../../ui/timestamp.tsx";
import { contentPath } from "../content-path.ts";
import { fieldNames } from "../definitions.ts";
import { StatusBadge } from "../status-badge.tsx";
import { ConflictDialog } from "./conflict-dialog.tsx";
import { DeleteDialog } from "./delete-dialog.tsx";
import { draftOf, isDirty } from "./draft.ts";
import { EntryFields } from "./entry-fields.tsx";
import { EntryForm } from "./entry-form.tsx";
import { useEntrySaving } from "./entry-saving.ts";

interface EntryEditorProps {
  store: StoreSummary;
  handle: MetaobjectHandle;
  definition: Definition;
  /** Null if the entry has been deleted from under its draft. */
  saved: Metaobject | null;
}

export function EntryEditor({ store, handle, definition, saved }: EntryEditorProps): ReactNode {
  const domain = store.shopify_domain;
  const isReadOnly = store.role === "reader";
  const [, navigate] = useLocation();
  const [isDeleting, setDeleting] = useState(false);
  const saving = useEntrySaving(domain, handle, definition, saved);
  const { draft, conflict, mergedKeys, request } = saving;
  const seen = draft.base ?? saved;
  const name = (saved ?? seen)?.displayName.trim() || handle.handle;
  const hasEdits = isDirty(draft);

  const actions = (
    <>
      {isReadOnly && <Badge>Read-only</Badge>}
      <ButtonLink icon={History} href={contentPath(domain, { ...handle, view: "history" })}>
        History
      </ButtonLink>
      {saved && !isReadOnly && (
        <>
          <ButtonLink href={contentPath(domain, { ...handle, view: "copy" })}>Duplicate</ButtonLink>
          {saved.status === "ACTIVE" && (
            <Button disabled={request.isPending} onClick={() => saving.save("DRAFT")}>
              {hasEdits ? "Save and unpublish" : "Unpublish"}
            </Button>
          )}
          <Button onClick={() => setDeleting(true)}>Delete</Button>
        </>
      )}
    </>
  );
  const description = saved && (
    <>
      <StatusBadge status={saved.status} /> {handle.handle}, last saved <Timestamp value={saved.updatedAt} />
    </>
  );
  const merged = mergedKeys.length > 0 && (
    <Notice title={`Someone else changed ${fieldNames(definition, mergedKeys)} meanwhile`}>
      Their changes and yours are both kept.
    </Notice>
  );
  return (
    <Section title={name} description={description} actions={actions}>
      {!isReadOnly && draft.base?.revision !== saved?.revision && (
        <Notice tone="warning" title={`This entry was ${saved ? "changed" : "deleted"} after you began editing`}>
          What you typed is safe. Save to {saved ? "bring the two together" : "bring it back"}.
        </Notice>
      )}
      {isReadOnly ? (
        <EntryFields fields={definition.fields} draft={draftOf(saved)} />
      ) : (
        <EntryForm
          definition={definition}
          draft={draft}
          saved={saved}
          request={request}
          notice={merged}
          onChange={saving.edit}
          onSave={saving.save}
          onDiscard={saving.discard}
        />
      )}
      {conflict && (
        <ConflictDialog
          definition={definition}
          conflict={conflict}
          onSettle={saving.settle}
          onClose={saving.dismissConflict}
        />
      )}
      {isDeleting && seen && (
        <DeleteDialog
          domain={domain}
          definition={definition}
          entry={seen}
          hasEdits={hasEdits}
          onDeleted={() => {
            saving.discard();
            navigate(contentPath(domain, { type: handle.type }), { replace: true });
          }}
          onClose={() => setDeleting(false)}
        />
      )}
    </Section>
  );
}
