import type { Metaobject } from "../../../../supabase/functions/_shared/api/content/entries.ts";
import type { FieldDefinition } from "../definitions.ts";
import { differingKeys, type Values, valuesOf } from "../values.ts";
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
  /** What the saves from this base that got no answer had sent. Any of them may have been carried out. */
  unanswered?: { edits: [key: string, value: string][]; status?: Metaobject["status"] }[];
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

/** The inputs that hold an edit. One that was touched and put back must not hide a newer value. */
export function typedEdits(draft: Draft): Draft["typed"] {
  const edits = editsOf(draft);
  return new Map([...draft.typed].filter(([key]) => edits.has(key)));
}

/** The same edits, over other values. */
export function restarted(draft: Draft, started: Values): Draft {
  return differingKeys(draft.started, started).length === 0 ? draft : { ...draft, started, typed: typedEdits(draft) };
}

/** As if these values had been typed into the fields that have their keys. */
export function withValues(draft: Draft, fields: Field[], values: Values): Draft {
  return fields.reduce((filled, field) => {
    const value = values.get(field.key);
    return value === undefined ? filled : withText(filled, field, textOf(field.type, value));
  }, draft);
}

export function isDirty(draft: Draft | undefined): boolean {
  return draft !== undefined && (draft.handle !== undefined || editsOf(draft).size > 0);
}

/** The fields that a save sends: the edits, or all of them where there is no entry to keep the others. */
export function fieldsToSave(draft: Draft, fields: Field[], leftOut: string[] = []): { key: string; value: string }[] {
  const others = draft.base ? [] : fields.map(({ key }) => [key, draft.started.get(key) ?? ""] as const);
  const values = [...new Map([...others, ...editsOf(draft)])];
  return values.filter(([key]) => !leftOut.includes(key)).map(([key, value]) => ({ key, value }));
}

/** Those of `keys` for which a save had something to store. */
export function filledKeys(draft: Draft, keys: string[]): string[] {
  const edits = editsOf(draft);
  return keys.filter((key) => edits.has(key) || draft.started.get(key));
}

export function withUnanswered(draft: Draft, sent: Draft, status?: Metaobject["status"]): Draft {
  return { ...draft, unanswered: [...(draft.unanswered ?? []), { edits: [...editsOf(sent)], status }] };
}

/** Counts as saved whatever the unanswered saves sent and the entry now holds, so that nobody clashes with themselves. */
export function afterUnanswered(draft: Draft, current: Metaobject): Draft {
  const { base, unanswered = [] } = draft;
  const now = valuesOf(current);
  const landed = unanswered.flatMap(({ edits }) => edits).filter(([key, value]) => now.get(key) === value);
  const hasOwnStatus = base && unanswered.some(({ status }) => status === current.status);
  return {
    ...draft,
    base: hasOwnStatus ? { ...base, status: current.status } : base,
    started: new Map([...draft.started, ...landed]),
  };
}

/** What is left once `sent` has been saved: whatever was typed while the request was under way. */
export function afterSave(draft: Draft, sent: Draft, saved: Metaobject): Draft {
  const later = [...draft.typed].filter(([key, { text }]) => text !== sent.typed.get(key)?.text);
  return { ...draftOf(saved), typed: new Map(later) };
}
