import type { Metaobject } from "../../../../supabase/functions/_shared/api/content/entries.ts";
import type { FieldDefinition } from "../definitions.ts";
import { type Values, valuesOf } from "../values.ts";
import { storedValue, textOf } from "./field-text.ts";

export interface Draft {
  /** The entry that a save expects to find, or null for none. Only a save or its conflict moves it. */
  base: Metaobject | null;
  /** What the form began with: the base's values, or those of an entry that is being copied or brought back. */
  started: Values;
  /** The text of each input that was touched, with the kind of field that it was typed into. */
  typed: ReadonlyMap<string, { type: string; text: string }>;
  /** A new entry's handle, once the person has chosen their own. */
  handle?: string;
}

type Field = Pick<FieldDefinition, "key" | "type">;

export function draftOf(base: Metaobject | null, started: Values = valuesOf(base)): Draft {
  return { base, started, typed: new Map() };
}

export function shownText({ started, typed }: Draft, { key, type }: Field): string {
  return typed.get(key)?.text ?? textOf(type, started.get(key) ?? "");
}

export function withText(draft: Draft, { key, type }: Field, text: string): Draft {
  return { ...draft, typed: new Map(draft.typed).set(key, { type, text }) };
}

/** The values that the person changed, as they would be stored. */
export function editsOf({ started, typed }: Draft): Values {
  const edits = new Map<string, string>();
  for (const [key, { type, text }] of typed) {
    const original = started.get(key) ?? "";
    const value = storedValue(type, text, original);
    if (value !== original) edits.set(key, value);
  }
  return edits;
}

export function isDirty(draft: Draft): boolean {
  return draft.handle !== undefined || editsOf(draft).size > 0;
}

/** The fields that a save sends: the edits, or all of them where there is no entry to keep the others. */
export function fieldsToSave(draft: Draft, fields: Field[]): { key: string; value: string }[] {
  const edits = editsOf(draft);
  if (draft.base) return [...edits].map(([key, value]) => ({ key, value }));
  return fields.map(({ key }) => ({ key, value: edits.get(key) ?? draft.started.get(key) ?? "" }));
}

/** What is left once `sent` has been saved: whatever was typed while the request was under way. */
export function afterSave(draft: Draft, sent: Draft, saved: Metaobject): Draft {
  const later = [...draft.typed].filter(([key, { text }]) => text !== sent.typed.get(key)?.text);
  return { ...draftOf(saved), typed: new Map(later) };
}
