import type { UseMutationResult } from "@tanstack/react-query";
import { type ReactNode, type Ref, useEffect, useImperativeHandle, useRef } from "react";
import type { Definition, Metaobject } from "../../../../supabase/functions/_shared/api/content/entries.ts";
import type { Body } from "../../backend/api.ts";
import { ErrorNotice } from "../../ui/error-notice.tsx";
import { Form } from "../../ui/form.tsx";
import { Notice } from "../../ui/notice.tsx";
import { foundInstead } from "../conflict.ts";
import { HANDLE, saveProblems } from "../save-problems.ts";
import { type Draft, isDirty } from "./draft.ts";
import { EntryFields } from "./entry-fields.tsx";
import { SaveBar } from "./save-bar.tsx";

/** The status that a save asks for. Undefined keeps the entry's own. */
export type WantedStatus = NonNullable<Metaobject["status"]> | undefined;

export interface EntryFormHandle {
  /** Whether the inputs can be saved. If not, it points out the first that cannot, as pressing Save does. */
  reportValidity(): boolean;
}

interface EntryFormProps {
  /** For a button that saves from outside the form. */
  ref?: Ref<EntryFormHandle>;
  definition: Definition;
  draft: Draft;
  /** The entry as it was last seen, or null if there is none. */
  saved: Metaobject | null;
  request: Pick<
    UseMutationResult<unknown, Error, Body<"kustomizer_shopify_metaobject_upsert">>,
    "error" | "variables" | "isPending"
  >;
  /** Shown in the save bar, unless a failure is. */
  notice?: ReactNode;
  /** For an entry whose handle is yet to be chosen. */
  handleField?(error: string | undefined): ReactNode;
  onChange(draft: Draft): void;
  onSave(status?: WantedStatus): void;
  onDiscard(): void;
}

export function EntryForm(props: EntryFormProps): ReactNode {
  const { ref, definition, draft, saved, request, notice, handleField, onChange, onSave, onDiscard } = props;
  const { error, variables, isPending } = request;
  const inputs = useRef<HTMLDivElement>(null);
  const { byKey, others } = saveProblems(error, variables?.fields ?? [], handleField !== undefined);
  const isShown = (key: string): boolean => key === HANDLE || definition.fields.some((field) => field.key === key);
  const general = [...others, ...[...byKey].filter(([key]) => !isShown(key)).map(([, message]) => message)];
  const asked = variables?.status === "ACTIVE" ? "publish" : variables?.status ? "other" : "save";

  const reportValidity = (): boolean => inputs.current?.closest("form")?.reportValidity() ?? false;
  useImperativeHandle(ref, () => ({ reportValidity }));

  // The refused field may be far above the save bar.
  useEffect(() => {
    const refused = error && inputs.current?.querySelector<HTMLElement>("[aria-invalid=true], [data-invalid=true]");
    refused?.focus({ preventScroll: true });
    refused?.closest(".field")?.scrollIntoView({ block: "center" });
  }, [error]);

  const failure =
    general.length > 0 ? (
      <Notice tone="danger" title="Nothing was saved">
        {general.join(" ")}
      </Notice>
    ) : (
      foundInstead(error) === undefined && <ErrorNotice error={error} />
    );
  return (
    <Form onSubmit={() => onSave()}>
      <div ref={inputs} className="stack">
        <EntryFields fields={definition.fields} draft={draft} errors={byKey} onChange={onChange} />
        {handleField?.(byKey.get(HANDLE))}
      </div>
      <SaveBar
        status={saved?.status ?? (definition.publishable ? "DRAFT" : null)}
        isNew={!saved}
        isDirty={isDirty(draft)}
        isInDoubt={draft.unanswered !== undefined}
        pending={isPending ? asked : undefined}
        notice={error ? failure : notice}
        onPublish={() => reportValidity() && onSave("ACTIVE")}
        onDiscard={onDiscard}
      />
    </Form>
  );
}
