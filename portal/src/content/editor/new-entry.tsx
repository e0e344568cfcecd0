import type { ReactNode } from "react";
import { useLocation } from "wouter";
import type { Definition, Metaobject } from "../../../../supabase/functions/_shared/api/content/entries.ts";
import { mayHaveHappened } from "../../backend/api.ts";
import { useApiMutation } from "../../backend/queries.ts";
import { suggestSlug } from "../../teams/organizations/suggest-slug.ts";
import { TextField } from "../../ui/fields.tsx";
import { useIsShown } from "../../ui/is-shown.ts";
import { Notice } from "../../ui/notice.tsx";
import { Section } from "../../ui/section.tsx";
import { toast } from "../../ui/toast.tsx";
import { foundInstead, mayHaveWritten } from "../conflict.ts";
import { contentPath } from "../content-path.ts";
import { rememberEntry } from "../entry-query.ts";
import { leftOutWords, savedWords } from "../outcome-words.ts";
import { goneKeys } from "../save-problems.ts";
import { valuesOf } from "../values.ts";
import {
  afterSave,
  type Draft,
  draftOf,
  editsOf,
  fieldsToSave,
  filledKeys,
  isDirty,
  restarted,
  withUnanswered,
} from "./draft.ts";
import { EntryForm, type WantedStatus } from "./entry-form.tsx";
import { draftPlace, useKeptDraft } from "./kept-drafts.ts";

interface NewEntryProps {
  domain: string;
  definition: Definition;
  /** The handle that a link asked for. */
  handle?: string;
  /** The entry to copy. */
  original?: Metaobject;
}

export default function NewEntry({ domain, definition, handle: asked, original }: NewEntryProps): ReactNode {
  const [, navigate] = useLocation();
  const { type } = definition;
  const place = draftPlace(domain, { type, handle: original?.handle ?? asked, view: original ? "copy" : "new" });
  const [kept, drafts] = useKeptDraft(place);
  // Whatever has not been edited here follows the original.
  const draft = restarted(kept ?? draftOf(null), valuesOf(original ?? null));
  const unsavedInOriginal = original && drafts.read(draftPlace(domain, { type, handle: original.handle }));
  const handle = draft.handle ?? asked ?? suggestHandle(definition, draft, original);
  const request = useApiMutation("kustomizer_shopify_metaobject_upsert");
  const isShown = useIsShown();
  const taken = foundInstead(request.error);
  const mayBeOwn = draft.unanswered !== undefined || mayHaveWritten(request.error);
  const advice = mayBeOwn
    ? "That may be from your earlier save, so look before you choose another."
    : "Choose another.";

  function save(status: WantedStatus, leftOut: string[] = []): void {
    const fields = fieldsToSave(draft, definition.fields, leftOut);
    // The promise settles even if the person has left the page, whose draft must not stay behind.
    request.mutateAsync({ domain, handle: { type, handle }, fields, status, base_revision: null }).then(
      (answer) => {
        const { metaobject } = answer;
        const created = { type, handle: metaobject.handle };
        const entry = draftPlace(domain, created);
        if (!answer.superseded) rememberEntry(domain, metaobject, metaobject);
        const typedSince = afterSave(restarted(drafts.read(place) ?? draft, draft.started), draft, metaobject);
        if (!isDirty(drafts.read(entry))) drafts.write(entry, typedSince);
        drafts.write(place, undefined);
        toast(savedWords(answer, Boolean(status)) + leftOutWords(definition, filledKeys(draft, leftOut)));
        if (isShown.current) navigate(contentPath(domain, created), { replace: true });
      },
      (error) => {
        // The form shows any other failure.
        const gone = goneKeys(error, fields);
        if (gone.length > 0) save(status, [...leftOut, ...gone]);
        else if (mayHaveHappened(error)) drafts.write(place, withUnanswered(drafts.read(place) ?? draft, draft));
      },
    );
  }

  return (
    <Section title={original ? `Copy of ${original.displayName}` : "New entry"}>
      {original && isDirty(unsavedInOriginal) && (
        <Notice>Your unsaved changes to {original.displayName} are not in this copy.</Notice>
      )}
      <EntryForm
        definition={definition}
        draft={draft}
        saved={null}
        request={request}
        handleField={(error) => (
          <div className="required-field">
            <TextField
              label="Handle"
              hint="The name by which your storefront finds this entry. It cannot be changed here later."
              error={taken ? `“${taken.displayName}” already has the handle ${taken.handle}. ${advice}` : error}
              required
              autoCapitalize="none"
              spellCheck={false}
              value={handle}
              onChange={(text) => drafts.write(place, { ...draft, handle: text })}
            />
          </div>
        )}
        onChange={(changed) => drafts.write(place, changed)}
        onSave={save}
        onDiscard={() => {
          drafts.write(place, undefined);
          request.reset();
        }}
      />
    </Section>
  );
}

/** From the first one-line field, which as a rule is the entry's name. */
function suggestHandle({ fields }: Definition, draft: Draft, original: Metaobject | undefined): string {
  const key = fields.find(({ type }) => type === "single_line_text_field")?.key ?? "";
  return suggestSlug(editsOf(draft).get(key) ?? "") || (original ? `${original.handle}-copy` : "");
}
