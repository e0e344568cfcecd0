import { type Draft, isDirty } from "./draft.ts";

/** Raise the number when an earlier release's drafts would no longer fit `Draft`. */
const PREFIX = "kustomizer.draft.1 ";

/** Undefined if there is none, if it is damaged, or if the browser refuses storage, as it may in a frame. */
export function loadDraft(key: string): Draft | undefined {
  try {
    const { base, started, typed, handle, unanswered } = JSON.parse(sessionStorage.getItem(PREFIX + key) ?? "");
    const draft: Draft = { base, started: new Map(started), typed: new Map(typed), handle, unanswered };
    return textsOf(draft).every((text) => typeof text === "string") ? draft : undefined;
  } catch {
    return undefined;
  }
}

/** Only a draft with edits is worth keeping. */
export function storeDraft(key: string, draft: Draft | undefined): void {
  try {
    // First, so that a draft that has outgrown the quota does not leave an earlier one to pass for it.
    sessionStorage.removeItem(PREFIX + key);
    if (!draft || !isDirty(draft)) return;
    const stored = { ...draft, started: [...draft.started], typed: [...draft.typed] };
    sessionStorage.setItem(PREFIX + key, JSON.stringify(stored));
  } catch {
    // The draft is still in memory.
  }
}

/** All that the form takes to be text. It throws if a part is missing. */
function textsOf({ base, started, typed, handle = "", unanswered = [] }: Draft): unknown[] {
  return [
    handle,
    ...(base === null ? [] : [base.type, base.handle, base.displayName, base.revision]),
    ...(base === null ? [] : base.fields.flatMap(({ key, type, value }) => [key, type, value ?? ""])),
    ...[...started].flat(),
    ...[...typed].flatMap(([key, { type, text }]) => [key, type, text]),
    ...unanswered.flatMap(({ edits }) => edits.flat()),
  ];
}
