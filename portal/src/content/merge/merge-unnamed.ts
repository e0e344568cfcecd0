// Merges a list whose items have no ids. Between the items that can be recognized, it does not guess what became of
// what: such a stretch is taken whole from the side that changed it, and the other must have left it alone.
import type { Json } from "./json-tree.ts";
import { recognizeItems } from "./recognize-items.ts";
import { isSameOrder, type MergePart, type Sides, tally, Uncertain } from "./three-way.ts";

/** The old items from `start` up to `end` give way to `items`. */
interface Splice {
  start: number;
  end: number;
  items: Json[];
}

interface ListChange {
  /** Each old item that is still there, as it is now, by its old place. */
  kept: ReadonlyMap<number, Json>;
  splices: Splice[];
}

export function mergeUnnamed([base, mine, theirs]: Sides<Json[]>, mergePart: MergePart): Json[] {
  const [my, their] = [changeOf(base, mine), changeOf(base, theirs)];
  const pieces = base.map((item, place) => {
    const [myItem, theirItem] = [my.kept.get(place), their.kept.get(place)];
    if (myItem && theirItem) return [mergePart([item, myItem, theirItem])];
    if ((myItem ?? theirItem)?.text !== item.text) throw new Uncertain();
    return [];
  });

  const splices = [...my.splices, ...their.splices].sort((one, other) => one.start - other.start);
  for (const [index, splice] of splices.entries()) {
    const next = splices[index + 1];
    // Where the two sides' stretches meet, an item could end up beside another than the one that it was put beside.
    if (next && next.start <= splice.end && !(isInPlace(my) && isInPlace(their))) throw new Uncertain();
    pieces[splice.start] = [...splice.items, ...(pieces[splice.start] ?? [])];
  }
  return pieces.flat();
}

/** Whether it only deletes, or rewrites one item. Any more could be a move of an item that was also rewritten. */
function isInPlace({ splices }: ListChange): boolean {
  const removed = splices.reduce((sum, { start, end }) => sum + end - start, 0);
  const added = splices.flatMap(({ items }) => items).length;
  return added === 0 || (splices.length === 1 && removed === 1 && added === 1);
}

function changeOf(base: Json[], side: Json[]): ListChange {
  const [countsBefore, countsNow] = [tally(textsOf(base)), tally(textsOf(side))];
  const kept = new Map<number, Json>();
  const splices: Splice[] = [];
  let [start, from] = [0, 0];
  for (const [index, end] of [...recognizeItems(base, side), base.length].entries()) {
    if (end === undefined) continue;
    // The list was reordered.
    if (end < start) throw new Uncertain();
    const items = side.slice(from, index);
    // Once one of several that are alike has come or gone, there is no telling which the others are.
    const isUntouched =
      isSameOrder(textsOf(base.slice(start, end)), textsOf(items)) &&
      items.every(({ text }) => countsBefore.get(text) === countsNow.get(text));
    if (isUntouched) for (const [offset, item] of items.entries()) kept.set(start + offset, item);
    else splices.push({ start, end, items });
    const recognized = side[index];
    if (recognized) kept.set(end, recognized);
    [start, from] = [end + 1, index + 1];
  }
  return { kept, splices };
}

function textsOf(items: Json[]): string[] {
  return items.map(({ text }) => text);
}
