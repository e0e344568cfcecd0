import type { Json } from "./json-tree.ts";

/** What both began with, and what each made of it. */
export type Sides<Value> = readonly [base: Value, mine: Value, theirs: Value];

/** Merges a part of a list or an object. */
export type MergePart = (sides: Sides<Json>) => Json;

/** Ends a merge, wherever in the value there proves to be more than one way to read the two changes. */
export class Uncertain extends Error {}

export function tally<Value>(values: Iterable<Value>): ReadonlyMap<Value, number> {
  const counts = new Map<Value, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return counts;
}

export function isSameOrder(one: string[], other: string[]): boolean {
  return one.length === other.length && one.every((each, index) => each === other[index]);
}
