import { Plus } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { Metaobject, MetaobjectHandle } from "../../../supabase/functions/_shared/api/content/entries.ts";
import { queryClient, useApiMutation } from "../backend/queries.ts";
import type { StoreSummary } from "../stores/store.ts";
import { Badge } from "../ui/badge.tsx";
import { Button } from "../ui/button.tsx";
import { ErrorNotice } from "../ui/error-notice.tsx";
import { TextArea } from "../ui/fields.tsx";
import { Form } from "../ui/form.tsx";
import { Notice } from "../ui/notice.tsx";
import { Section } from "../ui/section.tsx";
import { Timestamp } from "../ui/timestamp.tsx";
import { toast } from "../ui/toast.tsx";
import { AddFieldDialog } from "./add-field-dialog.tsx";
import { contentPath } from "./content-path.ts";
import { useDraft } from "./drafts.ts";
import { saveProblems } from "./save-problems.ts";

const MAX_ROWS = 12;
const CHARACTERS_PER_ROW = 90;

interface EntryEditorProps {
  store: StoreSummary;
  handle: MetaobjectHandle;
  /** Null if Shopify has no such entry yet. */
  saved: Metaobject | null;
}

/** Saves only the fields that were changed, so that it never undoes someone else's work on the others. */
export function EntryEditor({ store: { shopify_domain: domain, role }, handle, saved }: EntryEditorProps): ReactNode {
  const isReadOnly = role === "reader";
  const [draft, editDraft] = useDraft(contentPath(domain, handle));
  const [isAdding, setAdding] = useState(false);
  const save = useApiMutation("kustomizer_shopify_metaobject_upsert", {
    onSuccess({ metaobject }, { fields }) {
      queryClient.setQueryData(["kustomizer_shopify_metaobject_get", { domain, handle }], { metaobject });
      // What was typed while the request was under way stays unsaved.
      editDraft((values) => {
        for (const { key, value } of fields ?? []) if (values.get(key) === value) values.delete(key);
      });
      toast("Saved to Shopify.");
    },
  });
  const savedValues = new Map(saved?.fields.map(({ key, value }) => [key, value ?? ""]));
  const shown = isReadOnly ? savedValues : new Map([...savedValues, ...draft]);
  const problems = saveProblems(save.error, save.variables?.fields ?? []);

  function change(key: string, value: string): void {
    editDraft((values) => (value === savedValues.get(key) ? values.delete(key) : values.set(key, value)));
  }

  function forget(keys: Iterable<string>): void {
    editDraft((values) => {
      for (const key of keys) values.delete(key);
    });
    save.reset();
  }

  const state = isReadOnly ? <Badge>Read-only</Badge> : draft.size > 0 && <Badge tone="warning">Unsaved changes</Badge>;
  const description = (
    <>
      {handle.type}
      {saved && (
        <>
          , last saved <Timestamp value={saved.updatedAt} />
        </>
      )}
    </>
  );
  return (
    <Section title={handle.handle} description={description} actions={state}>
      {!saved && (
        <Notice title="There is no such entry yet">
          Check the type and the handle{isReadOnly ? "." : ", or add a field and save to create it."}
        </Notice>
      )}
      <Form
        onSubmit={() => save.mutate({ domain, handle, fields: [...draft].map(([key, value]) => ({ key, value })) })}
      >
        {[...shown].map(([key, value]) => (
          <div key={key} className="field-row">
            <TextArea
              label={key}
              className={/^\s*[[{]/.test(value) ? "code" : undefined}
              rows={Math.min(MAX_ROWS, value.split("\n").length + Math.floor(value.length / CHARACTERS_PER_ROW))}
              readOnly={isReadOnly}
              error={problems.byKey.get(key)}
              value={value}
              onChange={(text) => change(key, text)}
            />
            {!savedValues.has(key) && (
              <Button variant="quiet" aria-label={`Remove ${key}`} onClick={() => forget([key])}>
                Remove
              </Button>
            )}
          </div>
        ))}
        {problems.others.length > 0 ? (
          <Notice tone="danger" title="Nothing was saved">
            {problems.others.join(" ")}
          </Notice>
        ) : (
          <ErrorNotice error={save.error} />
        )}
        {!isReadOnly && (
          <div className="actions">
            <Button type="submit" variant="primary" disabled={draft.size === 0} pending={save.isPending}>
              Save
            </Button>
            {!saved && (
              <Button icon={Plus} onClick={() => setAdding(true)}>
                Add a field
              </Button>
            )}
            {draft.size > 0 && (
              <Button variant="quiet" onClick={() => forget(draft.keys())}>
                Discard changes
              </Button>
            )}
          </div>
        )}
      </Form>
      {isAdding && (
        <AddFieldDialog
          shownKeys={[...shown.keys()]}
          onAdd={(key) => change(key, "")}
          onClose={() => setAdding(false)}
        />
      )}
    </Section>
  );
}
