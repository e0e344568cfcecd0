import { useQuery } from "@tanstack/react-query";
import { type ReactNode, useRef, useState } from "react";
import { useLocation } from "wouter";
import type { Definition, Metaobject } from "../../../../supabase/functions/_shared/api/content/entries.ts";
import type { ListedVersion } from "../../../../supabase/functions/_shared/api/content/history.ts";
import { type Answer, api } from "../../backend/api.ts";
import { useApiMutation } from "../../backend/queries.ts";
import { FormDialog } from "../../ui/dialog.tsx";
import { Notice } from "../../ui/notice.tsx";
import { QueryView } from "../../ui/query-view.tsx";
import { Timestamp } from "../../ui/timestamp.tsx";
import { foundInstead } from "../conflict.ts";
import { contentPath } from "../content-path.ts";
import { fieldName, fieldNames } from "../definitions.ts";
import { draftOf, editsOf, isDirty, withValues } from "../editor/draft.ts";
import { draftPlace, useKeptDraft } from "../editor/kept-drafts.ts";
import { rememberEntry } from "../entry-query.ts";
import { saveProblems } from "../save-problems.ts";
import { valuesOf } from "../values.ts";
import { RestorePreview } from "./restore-preview.tsx";
import { readChange } from "./version-change.ts";

export type Restored = Answer<"kustomizer_history_restore">;

interface RestoreDialogProps {
  domain: string;
  version: ListedVersion;
  definition: Definition | undefined;
  onRestored(restored: Restored, before: Metaobject | null): void;
  onClose(): void;
}

export function RestoreDialog({ domain, version, definition, onRestored, onClose }: RestoreDialogProps): ReactNode {
  const { id, handle } = version;
  const [, navigate] = useLocation();
  const place = draftPlace(domain, handle);
  const [unsaved, drafts] = useKeptDraft(place);
  const query = useQuery({
    queryKey: ["restore", domain, id],
    async queryFn({ signal }) {
      const [{ metaobject }, change] = await Promise.all([
        api.call("kustomizer_shopify_metaobject_get", { domain, handle }, { signal }),
        readChange(domain, id, signal),
      ]);
      return { metaobject, source: change.version.fields ? change.version : change.previous };
    },
    // Read once for each opening, so that the entry which is replaced is the one that the person was shown.
    staleTime: "static",
    gcTime: 0,
  });
  const [found, setFound] = useState<Metaobject | null>();
  const current = found === undefined ? query.data?.metaobject : found;
  const discarding = useRef(unsaved);
  const restore = useApiMutation("kustomizer_history_restore", {
    onSuccess(restored) {
      if (!restored.superseded) rememberEntry(domain, handle, restored.metaobject);
      // Not what was typed since, on the way back from a slow restore.
      if (drafts.read(place) === discarding.current) drafts.write(place, undefined);
      onRestored(restored, current ?? null);
    },
  });
  const { byKey, others } = saveProblems(restore.error, []);
  const refusals = [...[...byKey].map(([key, words]) => naming(fieldName(definition, key), words)), ...others];
  const source = query.data?.source;
  // What a restore cannot leave out, such as a field that has become required, a person can mend.
  const needsForm = source && definition?.fields.some(({ key }) => byKey.has(key));

  function openInForm(): void {
    if (current === undefined || !source || !definition) return;
    rememberEntry(domain, handle, current);
    drafts.write(place, withValues(draftOf(current), definition.fields, valuesOf(source)));
    navigate(contentPath(domain, handle));
  }

  function submit(): void {
    if (current === undefined) return;
    const onError = (error: Error): void => {
      if (foundInstead(error) !== undefined) setFound(foundInstead(error));
    };
    discarding.current = unsaved;
    restore.mutate({ domain, id, base_revision: current?.revision ?? null }, { onError });
  }

  return (
    <FormDialog
      title={`Restore ${version.displayName}?`}
      description={
        <>
          As it was {version.action === "deleted" ? "before its deletion on" : "on"}{" "}
          <Timestamp value={version.created_at} />.{current && " What it holds now stays in the history."}
        </>
      }
      submitLabel={needsForm ? "Open in the form" : isDirty(unsaved) ? "Discard and restore" : "Restore"}
      action={{
        isPending: query.isLoading || restore.isPending,
        error: foundInstead(restore.error) === undefined && refusals.length === 0 ? restore.error : null,
      }}
      onSubmit={needsForm ? openInForm : submit}
      onClose={onClose}
    >
      {found !== undefined && (
        <Notice tone="warning" title={`Someone else ${found ? "changed" : "deleted"} this entry meanwhile`}>
          Check what restoring would do now.
        </Notice>
      )}
      {refusals.length > 0 && (
        <Notice tone="danger" title="This version no longer fits its type, so nothing was restored">
          {refusals.map((refusal) => (
            <p key={refusal}>{refusal}</p>
          ))}
          {needsForm && <p>You can open its values in the form, put that right, and save.</p>}
        </Notice>
      )}
      {unsaved && isDirty(unsaved) && (
        <Notice
          tone="warning"
          title={`You have unsaved changes to ${fieldNames(definition, [...editsOf(unsaved).keys()])}`}
        >
          Going on discards them.
        </Notice>
      )}
      <QueryView query={query}>
        {({ source }) => <RestorePreview definition={definition} current={current ?? null} source={source} />}
      </QueryView>
    </FormDialog>
  );
}

/** Some of Shopify's messages name their field, and some do not. */
function naming(name: string, message: string): string {
  return message.startsWith(name) ? message : `${name}: ${message}`;
}
