import type { UseMutationResult } from "@tanstack/react-query";
import { useRef, useState } from "react";
import type {
  Definition,
  Metaobject,
  MetaobjectHandle,
} from "../../../../supabase/functions/_shared/api/content/entries.ts";
import type { Answer, Body } from "../../backend/api.ts";
import { useApiMutation } from "../../backend/queries.ts";
import { toast } from "../../ui/toast.tsx";
import { foundInstead } from "../conflict.ts";
import { rememberEntry } from "../entry-query.ts";
import { differingKeys, valuesOf } from "../values.ts";
import { afterSave, type Draft, draftOf, fieldsToSave, isDirty } from "./draft.ts";
import type { WantedStatus } from "./entry-form.tsx";
import { draftPlace, useKeptDraft } from "./kept-drafts.ts";
import { type Choice, clashesOf, rebase } from "./merge.ts";
import { savedWords } from "./saved-words.ts";

const UPSERT = "kustomizer_shopify_metaobject_upsert";
/** Against an entry that a program keeps changing. After this many, the person is asked. */
const MAX_MERGES = 3;

/** A save that was refused, and that the person must settle. */
export interface Conflict {
  draft: Draft;
  /** Null if the entry was deleted. */
  current: Metaobject | null;
  status: WantedStatus;
}

export interface EntrySaving {
  draft: Draft;
  request: UseMutationResult<Answer<typeof UPSERT>, Error, Body<typeof UPSERT>>;
  conflict: Conflict | undefined;
  /** The fields of somebody else's that were merged in without asking, since the last edit. */
  mergedKeys: string[];
  edit(draft: Draft): void;
  discard(): void;
  save(status?: WantedStatus): void;
  /** Goes on with the save that met the conflict. */
  settle(choices: ReadonlyMap<string, Choice>): void;
  dismissConflict(): void;
}

/** An existing entry's draft, and the way from it to Shopify. `saved` is the entry as it was last read. */
export function useEntrySaving(
  domain: string,
  handle: MetaobjectHandle,
  definition: Definition,
  saved: Metaobject | null,
): EntrySaving {
  const place = draftPlace(domain, handle);
  const [kept, drafts] = useKeptDraft(place);
  const [conflict, setConflict] = useState<Conflict>();
  const [mergedKeys, setMergedKeys] = useState<string[]>([]);
  const sent = useRef<Draft>(draftOf(saved));
  const request = useApiMutation(UPSERT, {
    onSuccess({ metaobject }, { status }) {
      rememberEntry(domain, handle, metaobject);
      drafts.write(place, afterSave(drafts.read(place) ?? sent.current, sent.current, metaobject));
      toast(savedWords(status ?? undefined));
    },
  });
  // With nothing to lose, the form follows the entry. With edits, it stays on the revision that they were made to.
  const draft = kept && (isDirty(kept) || kept.base?.revision === saved?.revision) ? kept : draftOf(saved);

  async function send(next: Draft, status: WantedStatus, merges = 0): Promise<void> {
    const fields = fieldsToSave(next, definition.fields);
    sent.current = next;
    drafts.write(place, next);
    try {
      // Taking the other side's values may leave nothing to save.
      if (fields.length === 0 && !status) request.reset();
      else await request.mutateAsync({ domain, handle, fields, status, base_revision: next.base?.revision ?? null });
    } catch (error) {
      const current = foundInstead(error);
      // The form shows any other failure.
      if (current === undefined) return;
      rememberEntry(domain, handle, current);
      const latest = drafts.read(place) ?? next;
      // What was typed after pressing Save was not asked to be saved.
      const mayMerge = latest === next && !status && merges < MAX_MERGES;
      if (!current || !mayMerge || current.status !== next.base?.status || clashesOf(next, current).length > 0) {
        return setConflict({ draft: latest, current, status });
      }
      const theirs = differingKeys(next.started, valuesOf(current));
      setMergedKeys((keys) => [...new Set([...keys, ...theirs])]);
      await send(rebase(next, current), status, merges + 1);
    }
  }

  return {
    draft,
    request,
    conflict,
    mergedKeys,
    edit(changed) {
      drafts.write(place, changed);
      setMergedKeys([]);
    },
    // The admin's Save and Discard are outside the frame, where a conflict's dialog does not cover them.
    discard() {
      setConflict(undefined);
      drafts.write(place, undefined);
      setMergedKeys([]);
      request.reset();
    },
    save(status) {
      setConflict(undefined);
      void send(draft, status);
    },
    settle(choices) {
      setConflict(undefined);
      setMergedKeys([]);
      if (conflict) void send(rebase(conflict.draft, conflict.current, choices), conflict.status);
    },
    dismissConflict: () => setConflict(undefined),
  };
}
