import { lineEdits } from "./line-edits.ts";

/** A text with both sides' changes. Undefined if they overlap or touch, where only a person can tell what is meant. */
export function combineLines(started: string, mine: string, theirs: string): string | undefined {
  const lines = started.split("\n");
  const edits = [mine, theirs].flatMap((text) => lineEdits(lines, text.split("\n")));
  const pieces: string[][] = [];
  let done = 0;
  for (const { start, end, added } of edits.sort((one, other) => one.start - other.start)) {
    if (pieces.length > 0 && start <= done) return undefined;
    pieces.push(lines.slice(done, start), added);
    done = end;
  }
  return [...pieces, lines.slice(done)].flat().join("\n");
}
