import type { Metaobject } from "../../../../supabase/functions/_shared/api/content/entries.ts";
import { formatJson } from "../json-text.ts";
import { mergeJson } from "../merge/merge-json.ts";
import { differingKeys, valuesOf } from "../values.ts";
import { type Draft, draftOf, editsOf, typedEdits } from "./draft.ts";
import { holdsJson } from "./field-text.ts";

/** A field that both sides changed, each in their own way. */
export interface Clash {
  key: string;
  mine: string;
  theirs: string;
  /** The text with both changes, if it is certain where each belongs. */
  both: string | undefined;
}

export type Choice = "mine" | "theirs" | "both";

export function clashesOf(draft: Draft, current: Metaobject): Clash[] {
  const now = valuesOf(current);
  const changedByThem = differingKeys(draft.started, now);
  return [...editsOf(draft)].flatMap(([key, mine]) => {
    const theirs = now.get(key) ?? "";
    if (!now.has(key) || !changedByThem.includes(key) || mine === theirs) return [];
    const type = draft.typed.get(key)?.type ?? "";
    return [{ key, mine, theirs, both: combine(type, draft.started.get(key) ?? "", mine, theirs) }];
  });
}

/** The fields that were edited here, and have since left the entry's type. */
export function editsWithoutField(draft: Draft, current: Metaobject): string[] {
  const now = valuesOf(current);
  return [...editsOf(draft).keys()].filter((key) => !now.has(key));
}

/** Whether the edits can go over the entry as it is now, with nothing to ask. */
export function fitsOver(draft: Draft, current: Metaobject): boolean {
  const questions = clashesOf(draft, current).length + editsWithoutField(draft, current).length;
  return questions === 0 && current.status === draft.base?.status;
}

/** The fields that only the other side changed. */
export function theirChanges(draft: Draft, current: Metaobject): string[] {
  const [now, edits] = [valuesOf(current), editsOf(draft)];
  return differingKeys(draft.started, now).filter((key) => !edits.has(key));
}

/** The same edits, on top of the entry as it is now. A clash with no choice keeps what was typed. */
export function rebase(
  draft: Draft,
  current: Metaobject | null,
  choices: ReadonlyMap<string, Choice> = new Map(),
): Draft {
  if (!current) return { ...draft, base: null };
  const typed = new Map([...typedEdits(draft)].filter(([key]) => choices.get(key) !== "theirs"));
  for (const { key, both } of clashesOf(draft, current)) {
    const input = typed.get(key);
    if (input && both !== undefined && choices.get(key) === "both") typed.set(key, { ...input, text: both });
  }
  return { ...draftOf(current), typed };
}

function combine(type: string, started: string, mine: string, theirs: string): string | undefined {
  const both = holdsJson(type) ? mergeJson(started, mine, theirs) : undefined;
  return both && formatJson(both);
}
