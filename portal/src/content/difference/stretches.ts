import { formatJson } from "../json-text.ts";
import { lineEdits } from "./line-edits.ts";

const CONTEXT_LINES = 3;
/** More would take a browser long to draw, and a person long to scroll past. */
const MAX_SHOWN_LINES = 200;

export interface Stretch {
  kind: "same" | "removed" | "added";
  lines: string[];
  /** Shown only on request. */
  isFolded: boolean;
}

/** The difference between two values, line by line, with JSON formatted first. */
export function stretchesOf(before: string, after: string): Stretch[] {
  const old = linesOf(before);
  const stretches: Stretch[] = [];
  let done = 0;
  for (const { start, end, added } of lineEdits(old, linesOf(after))) {
    const lead = stretches.length === 0 ? 0 : CONTEXT_LINES;
    stretches.push(...fold("same", old.slice(done, start), lead, CONTEXT_LINES));
    stretches.push(...fold("removed", old.slice(start, end), MAX_SHOWN_LINES, 0));
    stretches.push(...fold("added", added, MAX_SHOWN_LINES, 0));
    done = end;
  }
  return [...stretches, ...fold("same", old.slice(done), CONTEXT_LINES, 0)];
}

function linesOf(value: string): string[] {
  return value === "" ? [] : formatJson(value).split(/\r?\n/);
}

/** Leaves `lead` lines in view at the start, and `trail` at the end. */
function fold(kind: Stretch["kind"], lines: string[], lead: number, trail: number): Stretch[] {
  const end = lines.length - trail;
  const isWorthIt = end - lead > CONTEXT_LINES;
  const parts = isWorthIt ? [lines.slice(0, lead), lines.slice(lead, end), lines.slice(end)] : [lines];
  return parts
    .map((part, index) => ({ kind, lines: part, isFolded: index === 1 }))
    .filter((part) => part.lines.length > 0);
}
