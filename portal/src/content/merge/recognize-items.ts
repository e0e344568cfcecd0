// Which item of a changed list is which of the old one, where there are no ids to say.
import type { Json } from "./json-tree.ts";
import { tally } from "./three-way.ts";

/**
 * For each of `side`'s items, its place in `base`, if that is beyond doubt. It is for an item that is unchanged, and for
 * one that differs in a single value and still has a text that was its alone. It never is for one of two that are alike.
 */
export function recognizeItems(base: Json[], side: Json[]): (number | undefined)[] {
  const byText = soleOwners(base.map(({ text }) => [text]));
  const byMark = soleOwners(base.map(marksOf));
  const claims = side.map((item) => {
    const same = byText.get(item.text);
    if (same !== undefined) return [same];
    const marked = new Set(marksOf(item).flatMap((mark) => byMark.get(mark) ?? []));
    return [...marked].filter((place) => countChanges(base[place], item) === 1);
  });
  const claimants = tally(claims.flat());
  return claims.map(([place, rival]) =>
    place !== undefined && rival === undefined && claimants.get(place) === 1 ? place : undefined,
  );
}

/** An item's strings, each with its key. Numbers and switches are too often left at their defaults to tell anything. */
function marksOf({ members }: Json): string[] {
  return [...(members?.values() ?? [])]
    .filter(({ text }) => text.startsWith('"') && text !== '""')
    .map(({ keyText, text }) => `${keyText}:${text}`);
}

/** Each trait that only one item has, with that item's place. */
function soleOwners(traitsByPlace: string[][]): ReadonlyMap<string, number> {
  const counts = tally(traitsByPlace.flat());
  const owners = traitsByPlace.flatMap((traits, place) => traits.map((trait) => [trait, place] as const));
  return new Map(owners.filter(([trait]) => counts.get(trait) === 1));
}

/** How many values were changed, added or removed. Where a list's items have shifted, it counts each of those too. */
function countChanges(before: Json | undefined, after: Json | undefined): number {
  if (before?.text === after?.text) return 0;
  const [one, other] = [partsOf(before), partsOf(after)];
  if (!one || !other) return 1;
  const names = new Set([...one.keys(), ...other.keys()]);
  return [...names].reduce<number>((sum, name) => sum + countChanges(one.get(name), other.get(name)), 0);
}

function partsOf(value: Json | undefined): ReadonlyMap<string | number, Json> | undefined {
  return value?.items ? new Map(value.items.entries()) : value?.members;
}
