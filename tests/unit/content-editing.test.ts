import fc from "fast-check";
import { expect, test } from "vitest";
import { overlayChanges } from "../../portal/src/content/browse/overlay-changes.ts";
import { stretchesOf } from "../../portal/src/content/difference/stretches.ts";
import {
  afterSave,
  afterUnanswered,
  draftOf,
  editsOf,
  fieldsToSave,
  withText,
  withUnanswered,
} from "../../portal/src/content/editor/draft.ts";
import { storedValue, textOf } from "../../portal/src/content/editor/field-text.ts";
import { jsonProblem } from "../../portal/src/content/editor/json-problem.ts";
import { clashesOf, rebase } from "../../portal/src/content/editor/merge.ts";
import { decimalProblem } from "../../portal/src/content/editor/number-text.ts";
import { compactJson, formatJson } from "../../portal/src/content/json-text.ts";

const TITLE = { key: "title", type: "single_line_text_field" };
const LAYOUT = { key: "layout", type: "json" };

const entry = (title: string, layout: string) => ({
  revision: title + layout,
  fields: [
    { ...TITLE, value: title },
    { ...LAYOUT, value: layout },
  ],
});

test("JSON is formatted as JSON.stringify would, and compacts to what it was", () => {
  fc.assert(
    fc.property(fc.jsonValue({ stringUnit: "binary" }), (value) => {
      expect(formatJson(JSON.stringify(value))).toBe(JSON.stringify(value, null, 2));
      expect(compactJson(JSON.stringify(value, null, "\t"))).toBe(JSON.stringify(value));
    }),
  );
});

test("formatting keeps numbers, escapes and keys as they were written, and leaves other text alone", () => {
  const odd = String.raw`{"2":1.0,"1":12345678901234567890,"1":-0e+1,"\u00e9\/":"a \" ,{"}`;
  expect(compactJson(formatJson(odd))).toBe(odd);
  expect(formatJson("{a: 1}")).toBe("{a: 1}");
  expect(formatJson("[".repeat(60_000) + "]".repeat(60_000)).length).toBeLessThan(20_000_000);
});

test.each([
  ["", undefined],
  ['{"a": 1}', undefined],
  ['{\n  "a": 1,\n}', "Line 2, column 9: remove this comma, since nothing follows it."],
  ['["a]', "Line 1, column 2: a closing quote is missing."],
  ["[1] // one", "Line 1, column 5: JSON cannot have comments."],
])("the mistake in %j is: %s", (text, problem) => {
  expect(jsonProblem(text)).toBe(problem);
});

test("a value that is shown and not changed is stored exactly as it was", () => {
  const types = fc.constantFrom("json", "date_time", "multi_line_text_field", "weight");
  const values = fc.oneof(
    fc.json(),
    fc.string({ unit: "binary" }),
    fc.constantFrom("a\r\nb", "2026-09-01T08:00:30+05:30"),
  );
  fc.assert(fc.property(types, values, (type, value) => storedValue(type, textOf(type, value), value) === value));
});

test("edited JSON is stored compact, unless it was stored with a layout of its own", () => {
  expect(storedValue("json", "[\n  2\n]", "[1]")).toBe("[2]");
  expect(storedValue("json", "[\n  2\n]", "[\n  1\n]")).toBe("[\n  2\n]");
  expect(storedValue("json", "[ 1 ]", "[\r\n1]")).toBe("[\r\n1]");
  expect(storedValue("json", " \n", "[\n1]")).toBe("");
});

test("a merge keeps each side's fields, and does not count one that was touched and put back", () => {
  const draft = withText(withText(draftOf(entry("Home", "[1]")), TITLE, "Mine"), LAYOUT, "[ 1 ]");
  const theirs = entry("Home", "[2]");
  expect(clashesOf(draft, theirs)).toEqual([]);
  expect(fieldsToSave(rebase(draft, theirs), [TITLE, LAYOUT])).toEqual([{ key: "title", value: "Mine" }]);
  expect(clashesOf(draft, entry("Mine", "[1]"))).toEqual([]);
  expect(clashesOf(draft, entry("Theirs", "[1]"))).toEqual([{ key: "title", mine: "Mine", theirs: "Theirs" }]);
});

test("an edit that was taken back during its save is an edit again afterwards", () => {
  const sent = withText(draftOf(entry("Home", "[1]")), TITLE, "Sent");
  const left = afterSave(withText(sent, TITLE, "Home"), sent, entry("Sent", "[1]"));
  expect([...editsOf(left)]).toEqual([["title", "Home"]]);
});

test("a save that got no answer is one's own only until the form has moved on from where it began", () => {
  const sent = withText(draftOf(entry("Home", "[1]")), TITLE, "Sent");
  const unanswered = withUnanswered(sent, sent);
  const current = entry("Sent", "[1]");
  const clashes = (draft) => clashesOf(afterUnanswered(withText(draft, TITLE, "More"), current), current);
  expect(clashes(unanswered)).toEqual([]);
  expect(clashes(rebase(unanswered, entry("Theirs", "[1]")))).toHaveLength(1);
});

test.each([
  ["2,5", "2.5"],
  [" −2.50 ", "-2.50"],
  ["+,5", "0.5"],
  ["5.", "5"],
  ["0,125", "0.125"],
  ["1.125", "1.125"],
  ["1234,567", "1234.567"],
  ["1,234.5", "1234.5"],
  ["1.234,5", "1234.5"],
  ["1\u202f234,5", "1234.5"],
  ["1’234.5", "1234.5"],
  ["1.234.567", "1234567"],
  ["12,34,567", "1234567"],
  ["１２．５", "12.5"],
  ["9999999999999,999999999", "9999999999999.999999999"],
  [" ", ""],
  ["1,2,3", "1,2,3"],
  ["1,234,5", "1,234,5"],
  ["2 5", "2 5"],
  ["2²", "2²"],
  ["-", "-"],
])("the decimal %j is sent as %j", (text, sent) => {
  expect([storedValue("number_decimal", text, "0"), decimalProblem(text, "en")]).toEqual([sent, undefined]);
});

test("a mark before three digits parts an integer's thousands, and leaves a decimal in doubt", () => {
  const integers = ["1,250", "1.250", "2,5"].map((text) => storedValue("number_integer", text, ""));
  expect(integers).toEqual(["1250", "1250", "2.5"]);
  expect(decimalProblem("-1,125", "en")).toBe("-1,125 can be read in two ways. Write -1125 or -1.125.");
  expect(decimalProblem("1.125", "de")).toBe("1.125 can be read in two ways. Write 1125 or 1.1250.");
});

test("a difference holds every line of both sides, even where it is too large to work out", () => {
  const text = fc.array(fc.constantFrom("a", "b", "c"), { maxLength: 40 }).map((lines) => lines.join("\n"));
  const long = (word: string) => ["top", ...Array.from({ length: 3000 }, (_, n) => word + n), "end"].join("\n");
  const property = fc.property(text, text, (before, after) => {
    const stretches = stretchesOf(before, after);
    const without = (kind: string) => stretches.flatMap((each) => (each.kind === kind ? [] : each.lines)).join("\n");
    expect([without("added"), without("removed")]).toEqual([before, after]);
  });
  fc.assert(property, { examples: [[long("old"), long("new")]] });
});

test("recent changes correct the list, except where Shopify's own edit is later", () => {
  const at = (second: number) => `2026-01-01T00:00:0${second}Z`;
  const row = (handle: string, second: number) => ({
    handle,
    displayName: "Sale",
    status: null,
    updatedAt: at(second),
  });
  const change = (handle: string, action: string, displayName: string) => ({
    handle: { type: "page", handle },
    action,
    displayName,
    status: null,
    created_at: at(5),
  });
  const listed = [row("gone", 1), row("renamed", 1), row("later", 9)];
  const changes = [
    change("gone", "deleted", "Sale"),
    change("renamed", "saved", "Offer"),
    change("later", "saved", "Offer"),
    change("new", "saved", "Big sale"),
  ];
  const names = (search: string) => overlayChanges(listed, changes, search).map(({ displayName }) => displayName);
  expect(names("")).toEqual(["Big sale", "Offer", "Sale"]);
  expect(names("SAL")).toEqual(["Big sale", "Sale"]);
});
