import fc from "fast-check";
import { expect, test } from "vitest";
import { mergeJson } from "../../portal/src/content/merge/merge-json.ts";
import { faultIn, play, stories, textOf } from "./content-merge-model.ts";

/** `a` is a section with the heading "a". A following `!` hides it, `+` changes its text, and `*` rewrites it. */
function sections(names: string, hasIds = false) {
  const list = names.split(" ").map((name) => ({
    ...(hasIds && { id: name[0] }),
    type: "text",
    heading: name[0] + (name.includes("*") ? " anew" : ""),
    text: /[+*]/.test(name) ? `More on ${name[0]}` : "",
    hidden: name.includes("!"),
  }));
  return JSON.stringify({ sections: list });
}

function expectMerge(base: string, one: string, other: string, merged: string | undefined) {
  expect([mergeJson(base, one, other), mergeJson(base, other, one)]).toEqual([merged, merged]);
}

test.each([
  ["edits to neighbours", "a b", "a* b", "a b*", "a* b*"],
  ["an edit after an insertion", "a b c", "x a b c", "a b! c", "x a b! c"],
  ["an edit after a deletion", "a b c", "b c", "a b! c", "b! c"],
  ["one value each, in one item", "a b", "a+ b", "a! b", "a+! b"],
  ["insertions in two places", "a b", "x a b", "a b y", "x a b y"],
  ["edits around items that are alike", "a d b d c", "a+ d b d c", "a d b d c!", "a+ d b d c!"],
  ["a swap", "a b", "b a", "a b!", undefined],
  ["a swap with an edit in it", "a b", "b a+", "a b!", undefined],
  ["a swap with both rewritten", "a b", "b* a*", "a b!", undefined],
  ["an edit to an item that was replaced", "a b", "a x", "a b!", undefined],
  ["an edit to an item that was rewritten", "a b", "a b*", "a b!", undefined],
  ["an edit to an item that was deleted", "a b", "a", "a b!", undefined],
  ["a deletion of an item that was moved and rewritten", "a b c", "b c a*", "b c", undefined],
  ["insertions in one place", "a", "a x", "a y", undefined],
  ["an insertion beside an item that was replaced", "a b", "a x", "a y b", undefined],
  ["one item, inserted in two places", "a b", "x a b", "a b x", undefined],
  ["a replacement beside an item that was moved and rewritten", "a b c", "b c a*", "a x c", undefined],
  ["an edit to one of two that are alike, when one was deleted", "d d", "d", "d d!", undefined],
  ["an edit to an item that was copied", "a b", "a+ a b", "a! b", undefined],
])("without ids, %s", (_, base, one, other, merged) => {
  expectMerge(sections(base), sections(one), sections(other), merged && sections(merged));
});

test.each([
  ["an edit follows its item through a swap", "a b", "b a", "a b!", "b! a"],
  ["an item that was rewritten is still itself", "a b", "a b*", "a b!", "a b*!"],
  ["a new item moves with its neighbours", "a b c", "c a b", "a x b c", "c a x b"],
  ["both may delete one item", "a b c", "a+ c", "a c!", "a+ c!"],
  ["a new item whose neighbours were parted", "a b c", "a c b", "a x b c", undefined],
  ["two new orders", "a b c", "b a c", "a c b", undefined],
  ["a deletion of an item that was moved", "a b c", "b c a", "b c", undefined],
  ["a deletion of an item that was edited", "a b", "a", "a b!", undefined],
  ["insertions in one place", "a", "a x", "a y", undefined],
  ["one id, added twice", "a", "x a", "a x!", undefined],
  ["an id that two items have names neither", "a a* b", "a* a b", "a a*! b", undefined],
])("with ids, %s", (_, base, one, other, merged) => {
  expectMerge(sections(base, true), sections(one, true), sections(other, true), merged && sections(merged, true));
});

test.each([
  ["neighbouring keys", '{"a":1,"b":1}', '{"a":2,"b":1}', '{"a":1,"b":2}', '{"a":2,"b":2}'],
  ["one change, made by both", '{"a":1,"b":1}', '{"a":2,"b":1}', '{"a":2,"b":2}', '{"a":2,"b":2}'],
  ["a new order of keys", '{"a":1,"b":1}', '{"b":1,"a":1}', '{"a":2,"b":1}', '{"b":1,"a":2}'],
  ["one key, changed in two ways", '{"a":1}', '{"a":2}', '{"a":3}', undefined],
  ["one key, added first and last", '{"a":1}', '{"banner":1,"a":1}', '{"a":1,"banner":1}', undefined],
  ["one key, added with two values", '{"a":1}', '{"a":1,"b":1}', '{"a":1,"b":2}', undefined],
  ["one key, added in two spellings", '{"a":1}', '{"b":1,"a":1}', String.raw`{"a":1,"\u0062":2}`, undefined],
  ["a key that was renamed and deleted", '{"a":1,"b":1}', '{"a":1,"c":1}', '{"a":1}', undefined],
  ["an object that has a key twice", '{"a":1,"a":2,"b":1}', '{"a":1,"a":3,"b":1}', '{"a":1,"a":2,"b":2}', undefined],
  [
    "two keys whose values were swapped",
    '{"top":{"text":"a","on":1},"end":{"text":"b","on":1}}',
    '{"top":{"text":"b","on":1},"end":{"text":"a","on":1}}',
    '{"top":{"text":"a","on":1},"end":{"text":"b","on":0}}',
    undefined,
  ],
  [
    "ids that only number the places",
    '[{"id":1,"text":"a","on":1},{"id":2,"text":"b","on":1}]',
    '[{"id":1,"text":"b","on":1},{"id":2,"text":"a","on":1}]',
    '[{"id":1,"text":"a","on":1},{"id":2,"text":"b","on":0}]',
    undefined,
  ],
  ["a list that became an object", "[1]", '{"0":1}', "[1,2]", undefined],
  ["numbers that shifted", "[1,2]", "[2,3]", "[1,5]", undefined],
  ["an item that was moved out and deleted", "[[1,2],[3]]", "[[2],[3,1]]", "[[2],[3]]", undefined],
  ["text that is not JSON", '{"a":1,"b":1}', '{"a":2,"b":1,}', '{"a":1,"b":2}', undefined],
  ["a field that was empty", "", '{"a":1}', '{"b":1}', undefined],
])("%s", (_, base, one, other, merged) => {
  expectMerge(base, one, other, merged);
});

test("keys that both added in one place are both kept", () => {
  expect(mergeJson('{"a":1}', '{"a":1,"mine":1}', '{"a":1,"theirs":1}')).toBe('{"a":1,"theirs":1,"mine":1}');
});

test("numbers, escapes and keys stay as they were written", () => {
  const odd = (id: string, last: number) =>
    String.raw`{"2":1.0,"1":${id},"\u00e9\/":"\"","__proto__":{"a":1,"a":2},"z":${last}}`;
  const [id, nextId] = ["12345678901234567890", "12345678901234567891"];
  expectMerge(odd(id, 1), odd(nextId, 1), odd(id, 2).replaceAll(",", ",\r\n "), odd(nextId, 2));
});

test("a long list is merged, and a very deep one is refused", () => {
  const long = (...changed: number[]) =>
    JSON.stringify(Array.from({ length: 10_000 }, (_, n) => ({ text: `Line ${n}`, hidden: changed.includes(n) })));
  expectMerge(long(), long(1), long(9000), long(1, 9000));
  const deep = (core: string) => "[".repeat(60_000) + core + "]".repeat(60_000);
  expectMerge(deep("1,2"), deep("3,2"), deep("1,4"), undefined);
});

// The lists are short and the edits crowd them, so most stories do clash.
test.each([
  ["no", 0.15],
  ["some", 0.15],
  ["all", 0.3],
] as const)("a merge holds each side's every change where it was meant, or is refused: %s ids", (ids, fairShare) => {
  let [tried, merged] = [0, 0];
  const property = fc.property(stories, (story) => {
    const sides = play(story, ids);
    const [base, mine, theirs] = sides.map(textOf);
    // Only where both changed one list is there anything to get wrong.
    const [before, ...after] = [base, mine, theirs].map((text) => JSON.stringify(JSON.parse(text).main));
    fc.pre(mine !== theirs && !after.includes(before));
    const result = mergeJson(base, mine, theirs);
    tried++;
    if (result === undefined) return;
    merged++;
    expect(faultIn(result, sides), [base, mine, theirs, result].join("\n")).toBeUndefined();
  });
  fc.assert(property, { seed: 21, numRuns: 2000 });
  expect(merged / tried).toBeGreaterThan(fairShare);
});

test("the model faults a merge that goes by position", () => {
  const byPosition = (base, mine, theirs) => {
    if (JSON.stringify(mine) === JSON.stringify(base)) return theirs;
    const parts = [base, mine, theirs].map((side) => side && typeof side === "object" && Object.keys(side).join());
    if (!parts[0] || new Set(parts).size > 1) return mine;
    const entries = Object.keys(base).map((key) => [key, byPosition(base[key], mine[key], theirs[key])]);
    return Array.isArray(base) ? entries.map(([, value]) => value) : Object.fromEntries(entries);
  };
  const start = [0, 1].map((n) => ({ kind: 0, heading: n, text: 0 }));
  const faultOf = (step) => {
    const sides = play({ main: start, footer: [], mine: [{ move: "hide", item: 1, to: 0 }], theirs: [step] }, "no");
    const [base, mine, theirs] = sides.map((side) => JSON.parse(textOf(side)));
    return faultIn(JSON.stringify(byPosition(base, mine, theirs)), sides);
  };
  expect(faultOf({ move: "retitle", item: 0, to: 0 })).toBeUndefined();
  expect(faultOf({ move: "reorder", item: 1, to: 0 })).toBe("main is not what the two meant");
});
