import { diffArrays } from "diff";

/** The time to find a difference grows with the square of its size. */
const MAX_EDITED_LINES = 1000;

/** The lines from `start` up to `end` of the old text give way to `added`. */
export interface LineEdit {
  start: number;
  end: number;
  added: string[];
}

/** In order. Texts that differ almost throughout give one edit, from their first difference to their last. */
export function lineEdits(before: string[], after: string[]): LineEdit[] {
  const parts = diffArrays(before, after, { maxEditLength: MAX_EDITED_LINES });
  if (!parts) return [oneEdit(before, after)];
  const edits: LineEdit[] = [];
  let line = 0;
  for (const { added, removed, value } of parts) {
    const start = line;
    if (!added) line += value.length;
    if (!added && !removed) continue;
    const last = edits.at(-1);
    if (last?.end === start) Object.assign(last, { end: line, added: added ? last.added.concat(value) : last.added });
    else edits.push({ start, end: line, added: added ? value : [] });
  }
  return edits;
}

function oneEdit(before: string[], after: string[]): LineEdit {
  const shorter = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < shorter && before[head] === after[head]) head++;
  while (head + tail < shorter && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  return { start: head, end: before.length - tail, added: after.slice(head, after.length - tail) };
}
