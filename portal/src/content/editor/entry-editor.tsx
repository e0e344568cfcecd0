import { History } from "lucide-react";
import { type ReactNode, useRef, useState } from "react";
import { useLocation } from "wouter";
import type {
  Definition,
  Metaobject,
  MetaobjectHandle,
} from "../../../../supabase/functions/_shared/api/content/entries.ts";
import type { StoreSummary } from "../../stores/store.ts";
import { Badge } from "../../ui/badge.tsx";
import { Button, ButtonLink } from "../../ui/button.tsx";
import { useIsShown } from "../../ui/is-shown.ts";
import { Notice } from "../../ui/notice.tsx";
import { Section } from "../../ui/section.tsx";
import { Timestamp } from "../../ui/timestamp.tsx";
import { pathBackToList } from "../browse/last-list.ts";
import { contentPath } from "../content-path.ts";
import { fieldNames } from "../definitions.ts";
import { StatusBadge } from "../status-badge.tsx";
import { ConflictDialog } from "./conflict-dialog.tsx";
import { DeleteDialog } from "./delete-dialog.tsx";
import { draftOf, isDirty, shownText } from "./draft.ts";
import { EntryFields } from "./entry-fields.tsx";
import { EntryForm, type EntryFormHandle } from "./entry-form.tsx";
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
  const form = useRef<EntryFormHandle>(null);
  const isShown = useIsShown();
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
            <Button disabled={request.isPending} onClick={() => form.current?.reportValidity() && saving.save("DRAFT")}>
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
      <StatusBadge status={saved.status} /> <span translate="no">{handle.handle}</span>, last saved{" "}
      <Timestamp value={saved.updatedAt} />
    </>
  );
  const merged = mergedKeys.length > 0 && (
    <Notice title={`Someone else changed ${fieldNames(definition, mergedKeys)} meanwhile`}>
      Their changes and yours are both kept.
    </Notice>
  );
  // The type may have gained them since the entry was saved.
  const lacking = definition.fields
    .filter((field) => field.required && !draft.started.get(field.key) && !shownText(draft, field))
    .map(({ key }) => key);
  const toFill = lacking.length > 0 && (
    <Notice tone="warning">Fill in {fieldNames(definition, lacking)}, which this type requires.</Notice>
  );
  return (
    <Section title={name} description={description} actions={actions}>
      {!isReadOnly && draft.base?.revision !== saved?.revision && (
        <Notice tone="warning" title={`This entry was ${saved ? "changed" : "deleted"} after you began editing`}>
          What you typed is safe. Save to {saved ? "bring the two together" : "bring it back"}.
        </Notice>
      )}
      {!isReadOnly && !saved && !draft.base && <Notice title="This entry is deleted">Save to bring it back.</Notice>}
      {isReadOnly ? (
        <EntryFields fields={definition.fields} draft={draftOf(saved)} />
      ) : (
        <EntryForm
          ref={form}
          definition={definition}
          draft={draft}
          saved={saved}
          request={request}
          notice={merged || toFill}
          onChange={saving.edit}
          onSave={saving.save}
          onDiscard={saving.discard}
        />
      )}
      {conflict && (
        <ConflictDialog
          definition={definition}
          conflict={conflict}
          // Something may have been typed while the save was under way.
          onSettle={(choices) => (form.current?.reportValidity() ? saving.settle(choices) : saving.dismissConflict())}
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
            if (isShown.current) navigate(pathBackToList(domain, handle.type), { replace: true });
          }}
          onClose={() => setDeleting(false)}
        />
      )}
    </Section>
  );
}
