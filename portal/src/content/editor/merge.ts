import type { Metaobject } from "../../../../supabase/functions/_shared/api/content/entries.ts";
import { combineLines } from "../difference/combine-lines.ts";
import { formatJson, isJson } from "../json-text.ts";
import { differingKeys, valuesOf } from "../values.ts";
import { type Draft, draftOf, editsOf } from "./draft.ts";
import { holdsJson } from "./field-text.ts";

/** A field that both sides changed, each in their own way. */
export interface Clash {
  key: string;
  mine: string;
  theirs: string;
  /** The text with both changes, if they are in different parts of it. */
  both: string | undefined;
}

export type Choice = "mine" | "theirs" | "both";

export function clashesOf(draft: Draft, current: Metaobject): Clash[] {
  const now = valuesOf(current);
  const changedByThem = differingKeys(draft.started, now);
  return [...editsOf(draft)].flatMap(([key, mine]) => {
    const theirs = now.get(key) ?? "";
    if (!changedByThem.includes(key) || mine === theirs) return [];
    const type = draft.typed.get(key)?.type ?? "";
    return [{ key, mine, theirs, both: combine(type, draft.started.get(key) ?? "", mine, theirs) }];
  });
}

/** The same edits, on top of the entry as it is now. A clash with no choice keeps what was typed. */
export function rebase(
  draft: Draft,
  current: Metaobject | null,
  choices: ReadonlyMap<string, Choice> = new Map(),
): Draft {
  if (!current) return { ...draft, base: null };
  const edits = editsOf(draft);
  // An input that was touched and put back is no edit, and must not undo the other side's.
  const typed = new Map([...draft.typed].filter(([key]) => edits.has(key) && choices.get(key) !== "theirs"));
  for (const { key, both } of clashesOf(draft, current)) {
    const input = typed.get(key);
    if (input && both !== undefined && choices.get(key) === "both") typed.set(key, { ...input, text: both });
  }
  return { ...draftOf(current), typed };
}

function combine(type: string, started: string, mine: string, theirs: string): string | undefined {
  if (!holdsJson(type)) return undefined;
  const both = combineLines(formatJson(started), formatJson(mine), formatJson(theirs));
  return both !== undefined && isJson(both) ? both : undefined;
}
