import { type ReactNode, useState } from "react";
import type { Definition, Metaobject } from "../../../../supabase/functions/_shared/api/content/entries.ts";
import { useApiMutation } from "../../backend/queries.ts";
import { ConfirmDialog } from "../../ui/dialog.tsx";
import { Notice } from "../../ui/notice.tsx";
import { toast } from "../../ui/toast.tsx";
import { foundInstead } from "../conflict.ts";
import { Differences } from "../difference/differences.tsx";
import { rememberEntry } from "../entry-query.ts";
import { ALREADY_DELETED, deletedWords } from "../outcome-words.ts";
import { valuesOf } from "../values.ts";

interface DeleteDialogProps {
  domain: string;
  definition: Definition;
  /** The entry as the person has seen it. */
  entry: Metaobject;
  hasEdits: boolean;
  onDeleted(): void;
  onClose(): void;
}

export function DeleteDialog({
  domain,
  definition,
  entry,
  hasEdits,
  onDeleted,
  onClose,
}: DeleteDialogProps): ReactNode {
  // Kept as it was, so that reading it again in the background does not change what is agreed to.
  const [seen] = useState(entry);
  const [current, setCurrent] = useState(entry);
  const handle = { type: seen.type, handle: seen.handle };
  const remove = useApiMutation("kustomizer_shopify_metaobject_delete", {
    onSuccess(answer) {
      // The entry is back, so its form stays, with whatever is unsaved in it.
      if (answer.superseded) onClose();
      else leave();
      toast(deletedWords(answer));
    },
  });

  function leave(): void {
    onDeleted();
    rememberEntry(domain, handle, null);
  }

  function onError(error: Error): void {
    const found = foundInstead(error);
    if (found) setCurrent(found);
    if (found !== null) return;
    leave();
    toast(ALREADY_DELETED);
  }

  const hasChanged = current !== seen;
  const consequences = [
    current.status !== "DRAFT" && "It is live, and leaves your storefront at once.",
    hasEdits && "Your unsaved changes are dropped.",
    "You can restore it from History for up to 90 days.",
  ];
  return (
    <ConfirmDialog
      title={`Delete ${seen.displayName}?`}
      description={consequences.filter(Boolean).join(" ")}
      submitLabel={hasChanged ? "Delete anyway" : "Delete"}
      action={{ isPending: remove.isPending, error: foundInstead(remove.error) === undefined ? remove.error : null }}
      onSubmit={() => void remove.mutateAsync({ domain, handle, base_revision: current.revision }).catch(onError)}
      onClose={onClose}
    >
      {hasChanged && (
        <>
          <Notice tone="warning" title="Someone else changed this entry, so it is still here">
            {seen.status === "DRAFT" && current.status === "ACTIVE" && "It was published meanwhile."}
            {seen.status === "ACTIVE" && current.status === "DRAFT" && "It was unpublished meanwhile."}
          </Notice>
          <Differences definition={definition} before={valuesOf(seen)} after={valuesOf(current)} />
        </>
      )}
    </ConfirmDialog>
  );
}
