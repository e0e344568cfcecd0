import { idOf, type Json, listOf, objectOf, readJson } from "./json-tree.ts";
import { mergeNamed, type Named } from "./merge-named.ts";
import { mergeUnnamed } from "./merge-unnamed.ts";
import { type Sides, tally, Uncertain } from "./three-way.ts";

/** Compact JSON with each side's every change to `base`. Undefined unless it is certain where each one belongs. */
export function mergeJson(base: string, mine: string, theirs: string): string | undefined {
  const sides = [readJson(base), readJson(mine), readJson(theirs)] as const;
  if (!allHave(sides)) return undefined;
  try {
    const merged = mergeValue(sides);
    return hasSurplus(merged, sides) ? undefined : merged.text;
  } catch (error) {
    if (error instanceof Uncertain) return undefined;
    throw error;
  }
}

function mergeValue([base, mine, theirs]: Sides<Json>): Json {
  if (theirs.text === base.text) return mine;
  if (mine.text === base.text) return theirs;
  // Not where items came or went: both may have added one, or one may have moved what the other deleted.
  if (mine.text === theirs.text && itemsWithin(mine).length === itemsWithin(base).length) return mine;

  const objects = [base.members, mine.members, theirs.members] as const;
  if (allHave(objects)) return objectOf(mergeNamed(objects, mergeValue, "object"));
  const lists = [base.items, mine.items, theirs.items] as const;
  if (!allHave(lists)) throw new Uncertain();
  const named = [byId(lists[0]), byId(lists[1]), byId(lists[2])] as const;
  return listOf(allHave(named) ? [...mergeNamed(named, mergeValue, "list").values()] : mergeUnnamed(lists, mergeValue));
}

function allHave<Value>(sides: Sides<Value | undefined>): sides is Sides<Value> {
  return sides.every((side) => side !== undefined);
}

/** Undefined unless each item has an id that no other has. */
function byId(items: Json[]): Named | undefined {
  const named = new Map<string, Json>();
  for (const item of items) {
    const id = idOf(item);
    if (id === undefined || named.has(id)) return undefined;
    named.set(id, item);
  }
  return named;
}

/**
 * Whether an item or an id occurs more often than either side meant it to. No one list shows that both added the same
 * thing in different places, or that one moved to another list what the other deleted.
 */
function hasSurplus(merged: Json, sides: Sides<Json>): boolean {
  const censuses = sides.map((side) => tally(itemsWithin(side)));
  return [...tally(itemsWithin(merged))].some(([item, count]) => {
    const [base = 0, mine = 0, theirs = 0] = censuses.map((census) => census.get(item));
    // An item that holds changes of both is new.
    if (mine === 0 && theirs === 0) return false;
    return count > (mine === theirs ? mine : mine + theirs - base);
  });
}

function itemsWithin({ items = [], members }: Json): string[] {
  const ids = items.flatMap((item) => idOf(item) ?? []).map((id) => `id ${id}`);
  const deeper = [...items, ...(members?.values() ?? [])].flatMap(itemsWithin);
  return [...items.map(({ text }) => text), ...ids, ...deeper];
}
