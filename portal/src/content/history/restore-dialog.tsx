import { useQuery } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import type { Definition, Metaobject } from "../../../../supabase/functions/_shared/api/content/entries.ts";
import type { ListedVersion } from "../../../../supabase/functions/_shared/api/content/history.ts";
import { type Answer, api } from "../../backend/api.ts";
import { useApiMutation } from "../../backend/queries.ts";
import { FormDialog } from "../../ui/dialog.tsx";
import { Notice } from "../../ui/notice.tsx";
import { QueryView } from "../../ui/query-view.tsx";
import { Timestamp } from "../../ui/timestamp.tsx";
import { foundInstead } from "../conflict.ts";
import { Differences } from "../difference/differences.tsx";
import { rememberEntry } from "../entry-query.ts";
import { valuesOf } from "../values.ts";
import { readChange } from "./version-change.ts";

export type Restored = Answer<"kustomizer_history_restore">;

interface RestoreDialogProps {
  domain: string;
  version: ListedVersion;
  definition: Definition | undefined;
  onRestored(restored: Restored): void;
  onClose(): void;
}

export function RestoreDialog({ domain, version, definition, onRestored, onClose }: RestoreDialogProps): ReactNode {
  const { id, handle } = version;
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
  const restore = useApiMutation("kustomizer_history_restore", {
    onSuccess(restored) {
      rememberEntry(domain, handle, restored.metaobject);
      onRestored(restored);
    },
  });

  function submit(): void {
    if (current === undefined) return;
    const onError = (error: Error): void => {
      if (foundInstead(error) !== undefined) setFound(foundInstead(error));
    };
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
      submitLabel="Restore"
      action={{
        isPending: query.isLoading || restore.isPending,
        error: foundInstead(restore.error) === undefined ? restore.error : null,
      }}
      onSubmit={submit}
      onClose={onClose}
    >
      {found !== undefined && (
        <Notice
          tone="warning"
          title={`Someone else ${found ? "changed" : "deleted"} this entry, so nothing was restored`}
        >
          Check what restoring would do now.
        </Notice>
      )}
      <QueryView query={query}>
        {({ source }) => {
          const isDraft = current ? current.status === "DRAFT" : (definition?.publishable ?? Boolean(source?.status));
          const now = valuesOf(current ?? null);
          return (
            <>
              {isDraft ? (
                <Notice>It {current ? "stays" : "comes back as"} a draft, which shoppers cannot see.</Notice>
              ) : (
                <Notice tone="warning">Restoring goes live at once.</Notice>
              )}
              {/* A field that the version does not have is left alone. */}
              {source && (
                <Differences definition={definition} before={now} after={new Map([...now, ...valuesOf(source)])} />
              )}
            </>
          );
        }}
      </QueryView>
    </FormDialog>
  );
}
