// Merges parts that have names: an object's members, or a list's items that have ids.
import { type Json, objectOf } from "./json-tree.ts";
import { isSameOrder, type MergePart, type Sides, Uncertain } from "./three-way.ts";

/** In their order. */
export type Named = ReadonlyMap<string, Json>;

type Container = "object" | "list";

export function mergeNamed(sides: Sides<Named>, mergePart: MergePart, container: Container): Named {
  const [base, mine, theirs] = sides;
  checkRemovals(base, mine, theirs);
  checkRemovals(base, theirs, mine);
  checkSwaps(sides);
  return new Map(mergeOrder(sides, container).map((name) => [name, partNamed(name, sides, mergePart)]));
}

/** What `remover` removed must be something that `other` neither changed nor moved. */
function checkRemovals(base: Named, remover: Named, other: Named): void {
  const moved = movedNames(base, other);
  const hasAdded = [...other.keys()].some((name) => !base.has(name));
  for (const [name, { text }] of base) {
    if (remover.has(name)) continue;
    const kept = other.get(name);
    // A part that is gone while another has come may have been renamed.
    if (kept ? kept.text !== text || moved.has(name) : hasAdded) throw new Uncertain();
  }
}

/** Where a part now holds what another did, its name may only stand for a place, and an edit to it would go astray. */
function checkSwaps([base, mine, theirs]: Sides<Named>): void {
  const contents = new Set([...base.values()].map(contentOf));
  for (const [name, { text }] of base) {
    const changed = [mine.get(name), theirs.get(name)].flatMap((part) => (part && part.text !== text ? [part] : []));
    const isDisputed = new Set(changed.map((part) => part.text)).size === 2;
    if (isDisputed && changed.some((part) => contents.has(contentOf(part)))) throw new Uncertain();
  }
}

function contentOf({ text, members }: Json): string {
  return members ? objectOf(new Map([...members].filter(([key]) => key !== "id"))).text : text;
}

/** Those that have passed another, or been passed. */
function movedNames(base: Named, side: Named): ReadonlySet<string> {
  const ranks = new Map([...base.keys()].filter((name) => side.has(name)).map((name, rank) => [name, rank]));
  let highest = -1;
  const moved = [...side.keys()]
    .filter((name) => base.has(name))
    .filter((name, index) => {
      highest = Math.max(highest, ranks.get(name) ?? index);
      return ranks.get(name) !== index || highest !== index;
    });
  return new Set(moved);
}

function partNamed(name: string, sides: Sides<Named>, mergePart: MergePart): Json {
  const [base, mine, theirs] = sides.map((side) => side.get(name));
  if (base && mine && theirs) return { ...mergePart([base, mine, theirs]), keyText: base.keyText };
  const added = mine ?? theirs;
  if (!added || (theirs && theirs.text !== added.text)) throw new Uncertain();
  return added;
}

/** The order of whichever side changed it, with each new part between the neighbours that it was given. */
function mergeOrder(sides: Sides<Named>, container: Container): string[] {
  const [base, mine, theirs] = sides;
  const isKept = (name: string): boolean => sides.every((side) => side.has(name));
  const [before = [], myOrder = [], theirOrder = []] = sides.map((side) => [...side.keys()].filter(isKept));
  const order = isSameOrder(myOrder, before) ? theirOrder : myOrder;
  if (!isSameOrder(theirOrder, before) && !isSameOrder(theirOrder, order)) throw new Uncertain();

  const [myRuns, theirRuns] = [additions(base, mine, order), additions(base, theirs, order)];
  const names = [...order, undefined].flatMap((next, gap) => {
    const [myRun = [], theirRun = []] = [myRuns.get(gap), theirRuns.get(gap)];
    // Which of two new keys comes first means nothing. Which of two new sections does, only a person can say.
    const isShared = isSameOrder(myRun, theirRun);
    if (container === "list" && !isShared && myRun.length > 0 && theirRun.length > 0) throw new Uncertain();
    return [...theirRun, ...(isShared ? [] : myRun), ...(next === undefined ? [] : [next])];
  });
  // Both added one name, in different places.
  if (new Set(names).size < names.length) throw new Uncertain();
  return names;
}

/** A side's new names, by the place in `order` that they go before. Their neighbours must still be side by side. */
function additions(base: Named, side: Named, order: string[]): ReadonlyMap<number, string[]> {
  const places = new Map(order.map((name, place) => [name, place]));
  const runs = new Map<number, string[]>();
  let [gap, run]: [number, string[]] = [0, []];
  for (const name of [...side.keys(), undefined]) {
    if (name !== undefined && !base.has(name)) run.push(name);
    const place = name === undefined ? order.length : places.get(name);
    if (place === undefined) continue;
    if (run.length > 0) {
      if (place !== gap) throw new Uncertain();
      runs.set(gap, run);
    }
    [gap, run] = [place + 1, []];
  }
  return runs;
}
