import type { UseMutationResult } from "@tanstack/react-query";
import { useRef, useState } from "react";
import type {
  Definition,
  Metaobject,
  MetaobjectHandle,
} from "../../../../supabase/functions/_shared/api/content/entries.ts";
import type { Answer, Body } from "../../backend/api.ts";
import { mayHaveHappened } from "../../backend/api.ts";
import { queryClient, useApiMutation } from "../../backend/queries.ts";
import { toast } from "../../ui/toast.tsx";
import { foundInstead, mayHaveWritten } from "../conflict.ts";
import { rememberEntry } from "../entry-query.ts";
import { leftOutWords, savedWords } from "../outcome-words.ts";
import { goneKeys } from "../save-problems.ts";
import {
  afterSave,
  afterUnanswered,
  type Draft,
  draftOf,
  fieldsToSave,
  filledKeys,
  isDirty,
  withUnanswered,
} from "./draft.ts";
import type { WantedStatus } from "./entry-form.tsx";
import { draftPlace, useKeptDraft } from "./kept-drafts.ts";
import { type Choice, fitsOver, rebase, theirChanges } from "./merge.ts";

const UPSERT = "kustomizer_shopify_metaobject_upsert";
/** Against an entry that a program keeps changing. After this many, the person is asked. */
const MAX_MERGES = 3;

/** A save that was refused, and that the person must settle. */
export interface Conflict {
  draft: Draft;
  /** Null if the entry was deleted. */
  current: Metaobject | null;
  status: WantedStatus;
  /** Whether the save may have been made before the change that it met. */
  isInDoubt: boolean;
}

/** One request on the way to a save. */
interface Attempt {
  draft: Draft;
  status: WantedStatus;
  merges: number;
  /** The fields that Shopify has said the type no longer has. */
  leftOut: string[];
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
  const sent = useRef<Attempt>(undefined);
  const request = useApiMutation(UPSERT, {
    onSuccess(answer, { status }) {
      if (!answer.superseded) rememberEntry(domain, handle, answer.metaobject);
      if (sent.current) finish(sent.current, answer.metaobject, savedWords(answer, Boolean(status)));
    },
  });
  // With nothing to lose, the form follows the entry. With edits, it stays on the revision that they were made to.
  const draft = kept && (isDirty(kept) || kept.base?.revision === saved?.revision) ? kept : draftOf(saved);

  function finish({ draft: done, leftOut }: Attempt, entry: Metaobject, words: string): void {
    drafts.write(place, afterSave(drafts.read(place) ?? done, done, entry));
    toast(words + leftOutWords(definition, filledKeys(done, leftOut)));
  }

  function begin(next: Draft, status: WantedStatus, merges = 0): void {
    drafts.write(place, next);
    void send({ draft: next, status, merges, leftOut: [] });
  }

  async function send(attempt: Attempt): Promise<void> {
    const { draft: next, status, leftOut } = attempt;
    const fields = fieldsToSave(next, definition.fields, leftOut);
    // Taking the other side's values, or leaving fields out, may leave nothing to save.
    if (next.base && fields.length === 0 && !status) {
      request.reset();
      if (leftOut.length === 0) return;
      finish(attempt, next.base, "There was nothing to save.");
      return queryClient.invalidateQueries();
    }
    sent.current = attempt;
    try {
      await request.mutateAsync({ domain, handle, fields, status, base_revision: next.base?.revision ?? null });
    } catch (error) {
      const [gone, current] = [goneKeys(error, fields), foundInstead(error)];
      if (gone.length > 0) await send({ ...attempt, leftOut: [...leftOut, ...gone] });
      else if (current !== undefined) mergeOrAsk(attempt, current, mayHaveWritten(error));
      // The form shows any other failure.
      else if (mayHaveHappened(error)) drafts.write(place, withUnanswered(drafts.read(place) ?? next, next, status));
    }
  }

  function mergeOrAsk(
    { draft: refused, status, merges }: Attempt,
    current: Metaobject | null,
    isInDoubt: boolean,
  ): void {
    rememberEntry(domain, handle, current);
    const typed = drafts.read(place) ?? refused;
    const latest = current ? afterUnanswered(typed, current) : typed;
    // What was typed after pressing Save was not asked to be saved. And a save that is in doubt may have been undone.
    const mayMerge = typed === refused && !isInDoubt && !status && merges < MAX_MERGES;
    if (current && mayMerge && fitsOver(latest, current)) {
      setMergedKeys((keys) => [...new Set([...keys, ...theirChanges(latest, current)])]);
      begin(rebase(latest, current), status, merges + 1);
    } else {
      setConflict({ draft: latest, current, status, isInDoubt });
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
      begin(draft, status);
    },
    settle(choices) {
      setConflict(undefined);
      setMergedKeys([]);
      if (conflict) begin(rebase(conflict.draft, conflict.current, choices), conflict.status);
    },
    dismissConflict: () => setConflict(undefined),
  };
}
