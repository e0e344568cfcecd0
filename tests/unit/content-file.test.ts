import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { MAX_FILE_BYTES } from "../../portal/src/content/transfer/file/format.ts";
import { readFile } from "../../portal/src/content/transfer/file/read-file.ts";
import { writeFiles } from "../../portal/src/content/transfer/file/write-files.ts";
import { planImport } from "../../portal/src/content/transfer/plan-import.ts";
import { isSameValue } from "../../supabase/functions/_shared/api/content/same-value.ts";
import { PAGE_DEFINITION } from "../../supabase/functions/_shared/content/page-definition.ts";
import { SEEDED } from "../support/domain-arbitraries.ts";

const PAGE = "$app:page";
const RUNS = { ...SEEDED, numRuns: 100 };

/** Files like this one are in people's backups. */
const VERSION_1 = `{
  "version": 1,
  "type": "$app:page",
  "entries": [
    {
      "handle": "summer",
      "status": "ACTIVE",
      "fields": {
        "title": "Été ☀️",
        "layout": null
      }
    }
  ]
}
`;

const entry = (handle: string, status: string | null, values: object) => ({
  handle,
  status,
  fields: Object.entries(values).map(([key, value]) => ({ key, value })),
});
const SUMMER = entry("summer", "ACTIVE", { title: "Été ☀️", layout: null });

const read = (content: string | Uint8Array) => readFile(new Blob([content]), PAGE);
const fileOf = (entries: unknown, more = {}) => JSON.stringify({ version: 1, type: PAGE, entries, ...more });

const anyValue = fc.oneof(
  fc.string({ unit: "binary" }),
  fc.json(),
  fc.constantFrom(null, "\ud800", "\uFFFD", "a\r\nb"),
);
const anyKey = fc.oneof(fc.stringMatching(/^[a-z][\w-]{0,8}$/), fc.constantFrom("__proto__", "constructor"));
const anyEntries = fc.uniqueArray(
  fc.record({
    handle: fc.stringMatching(/^[a-z0-9_-]{1,12}$/),
    status: fc.constantFrom("ACTIVE", "DRAFT", null),
    fields: fc.uniqueArray(fc.record({ key: anyKey, value: anyValue }), { selector: ({ key }) => key }),
  }),
  { selector: ({ handle }) => handle },
);

const ENCODINGS = {
  "UTF-8": (text: string) => Buffer.from(text),
  "UTF-16 LE": (text: string) => Buffer.from(text, "utf16le"),
  "UTF-16 BE": (text: string) => Buffer.from(text, "utf16le").swap16(),
};

describe("the file", () => {
  test("is written and read as version 1, under either spelling of the app's type", async () => {
    const [file] = writeFiles("app--123--page", [SUMMER]);
    expect(await file.text()).toBe(VERSION_1);
    expect(await readFile(file, "app--456--page")).toEqual([SUMMER]);
  });

  test("is read as release v2 exported it", async () => {
    const exported = readFileSync(new URL("exported-by-v2.json.txt", import.meta.url));
    expect(await read(exported)).toEqual([
      entry("home", "ACTIVE", {
        title: "“Größen” & 'more', ☀️",
        layout: '{\n  "id": 12345678901234567890,\n  "a": "\\""\n}',
      }),
      entry("sale_2-b", "DRAFT", { title: null, layout: null }),
    ]);
  });

  test.each(Object.keys(ENCODINGS))("gives every value back from %s, with any mark and line ending", (name) =>
    fc.assert(
      fc.asyncProperty(anyEntries, fc.constantFrom("", "\uFEFF"), fc.boolean(), async (entries, mark, isCrlf) => {
        const text = await writeFiles(PAGE, entries)[0].text();
        const saved = mark + (isCrlf ? text.replaceAll("\n", "\r\n") : text);
        expect(await read(ENCODINGS[name](saved))).toEqual(entries);
      }),
      RUNS,
    ),
  );

  test("is split into files that each fit and can be read alone", () =>
    fc.assert(
      fc.asyncProperty(anyEntries, fc.integer({ min: 100, max: 3000 }), async (entries, maxBytes) => {
        const files = writeFiles(PAGE, entries, maxBytes);
        const parts = await Promise.all(files.map((file) => readFile(file, PAGE)));
        expect(parts.flat()).toEqual(entries);
        expect(files.filter((file, index) => file.size > maxBytes && parts[index].length > 1)).toEqual([]);
      }),
      RUNS,
    ));

  test("may leave out a status or the fields", async () => {
    expect(await read(fileOf([{ handle: " Home " }]))).toEqual([entry("home", null, {})]);
  });

  test("is refused unread past the limit", async () => {
    const arrayBuffer = vi.fn();
    await expect(readFile({ size: MAX_FILE_BYTES + 1, arrayBuffer }, PAGE)).rejects.toThrow("larger than 50 MB");
    expect(arrayBuffer).not.toHaveBeenCalled();
  });

  test.each([
    [" \n", "This file is empty."],
    [
      Buffer.from(VERSION_1.replace("☀️", ""), "latin1"),
      "Line 9, column 19: the file has a character that is not valid UTF-8.",
    ],
    [Buffer.from(`\uFEFF{"\ud800"}`, "utf16le"), "Line 1, column 3: the file has a character that is not valid UTF-16"],
    [Buffer.from("PK\x03\x04\x14\0\0\0"), "This file is not JSON text"],
    [VERSION_1.replace('"summer",', '"summer"').replaceAll("\n", "\r\n"), "Line 7, column 7: a comma is missing"],
    [VERSION_1.replace("null", "null,"), "Line 10, column 23: remove this comma, since nothing follows it"],
    [VERSION_1.replace("    }\n  ]", "    },\n  ]"), "Line 12, column 6: remove this comma"],
    [VERSION_1.replace('"summer"', "“summer”"), "Line 6, column 17: “ is a curly quote"],
    [VERSION_1.replace('"handle"', "„handle“"), "Line 6, column 7: „ is a curly quote"],
    [VERSION_1.replace('"summer"', '"summer”'), "Line 6, column 24: ” is a curly quote"],
    [VERSION_1.replace('"summer"', "'summer'"), "Line 6, column 17: JSON needs double quotes"],
    [VERSION_1.replace(' "summer"', '\u00a0"summer"'), "Line 6, column 16: there is an invisible character (U+00A0)"],
    [VERSION_1.replace("Été ", "Été\t"), "Line 9, column 22: a tab within quotes must be written \\t"],
    [VERSION_1.replace("null", "None"), "Line 10, column 19: text must be in double quotes"],
    [`\`\`\`json\n${VERSION_1}\`\`\``, "Line 1, column 1: remove the lines of ```"],
    ["handle,title\r\nsummer,Summer", "This looks like a CSV file"],
    ['"handle";"title"\n"summer";"Summer"', "This looks like a CSV file"],
    [Buffer.from("Pages\n\nhandle\ttitle\nete\tÉté", "latin1"), "This looks like a CSV file"],
    [Buffer.from("PK\x03\x04\x14\0\0\0"), "a spreadsheet, a document or a ZIP archive"],
    ["{\\rtf1\\ansi \\{", "This file was saved as rich text"],
    [fileOf([{ handle: "a" }, { handle: "summer sale" }]), /^Entry 2 \("summer sale"\): .* a space\. .*"summer-sale"/],
    [fileOf([{ handle: "Größen" }]), /^Entry 1 \("Größen"\): .* "ö"\. .*"grossen"/],
    [fileOf([{ handle: "a".repeat(256) }]), "a handle can have up to 255 characters"],
    [VERSION_1.replace('"layout"', '"title"'), 'Line 10, column 9: "title" is given twice.'],
    [VERSION_1.slice(0, -2), "Line 14, column 1: a closing } is missing."],
    ["[".repeat(100_000) + "]".repeat(100_000), "Line 1, column 101: there are too many brackets"],
    ["[]", "This is not an export of content"],
    [fileOf([], { version: 2, more: true }), `The file's "version" is 2. Only the number 1 is known.`],
    [fileOf([], { type: "banner" }), 'This file is for the type "banner", not "$app:page".'],
    [fileOf([], { type: undefined }), 'The file needs a "type"'],
    [fileOf({}), 'The file needs "entries", as a list'],
    [fileOf([{ handle: "a" }, null]), "Entry 2 must be in { }"],
    [fileOf([{ handle: " " }]), 'Entry 1 needs a "handle"'],
    [fileOf([{ handle: "a", feilds: {} }]), 'Entry 1 ("a") has "feilds", but may have only'],
    [fileOf([{ handle: "a", status: "live" }]), 'Entry 1 ("a"): "status" must be "ACTIVE" or "DRAFT", not "live".'],
    [fileOf([{ handle: "a", fields: [] }]), 'Entry 1 ("a"): "fields" must be like'],
    [fileOf([{ handle: "a", fields: { layout: {} } }]), 'Entry 1 ("a"), field "layout": the value must be null, or'],
    [fileOf([{ handle: "home" }, { handle: "b" }, { handle: "Home" }]), 'Entries 1 and 3 both have the handle "home"'],
  ])("says what and where mistake %# is", async (content, message) => {
    await expect(read(content)).rejects.toThrow(message);
  });
});

describe("the plan", () => {
  const plan = (entries, stored = [], definition = PAGE_DEFINITION) =>
    planImport(definition, entries, new Map(stored.map((each) => [each.handle, { ...each, revision: "seen" }])));

  test("writes only what differs, from the revision that it saw", () => {
    const stored = ["same", "emptied", "hidden"].map((handle) => entry(handle, "ACTIVE", { title: "T", layout: "{}" }));
    const file = [
      entry("same", null, { title: "T", gone: null }),
      entry("emptied", "ACTIVE", { title: "T", layout: null }),
      entry("hidden", "DRAFT", {}),
      entry("new", null, { title: "N", layout: "" }),
      entry("odd", null, { gone: "x" }),
    ];
    expect(plan(file, stored)).toEqual({
      writes: [
        { ...entry("emptied", null, { layout: null }), baseRevision: "seen", isLive: true },
        { ...entry("hidden", "DRAFT", {}), baseRevision: "seen", isLive: false },
        { ...entry("new", "DRAFT", { title: "N" }), baseRevision: null, isLive: false },
      ],
      unchanged: ["same"],
      refused: [{ handle: "odd", reasons: ["gone: This store's type has no such field."] }],
    });
  });

  test("refuses an entry that would lack a required field, as Shopify would after the preview", () => {
    const fields = PAGE_DEFINITION.fields.map((field) => ({ ...field, required: field.key === "title" }));
    const stored = ["kept", "emptied"].map((handle) => entry(handle, "DRAFT", { title: "T" }));
    const file = [entry("kept", "ACTIVE", {}), entry("emptied", null, { title: "" }), entry("new", null, {})];
    expect(plan(file, stored, { ...PAGE_DEFINITION, fields })).toMatchObject({
      writes: [{ handle: "kept" }],
      refused: ["emptied", "new"].map((handle) => ({
        handle,
        reasons: ["Title: It is required, and would be empty."],
      })),
    });
  });

  test("sends no status for a type without drafts, and does not make a draft live", () => {
    const file = [entry("empty", "ACTIVE", {}), entry("draft", "DRAFT", { title: "T" })];
    expect(plan(file, [], { ...PAGE_DEFINITION, publishable: false })).toMatchObject({
      writes: [{ ...entry("empty", null, { title: null, layout: null }), isLive: true }],
      refused: [{ handle: "draft" }],
    });
  });

  test.each([
    ["date_time", "2026-01-02T10:00:00", "2026-01-02T10:00:00+00:00", true],
    ["date_time", "2026-01-02T10:00:00", "2026-01-02T10:00:00+01:00", false],
    ["weight", '{ "unit": "grams", "value": 25 }', '{"value":25.0,"unit":"GRAMS"}', true],
    ["weight", '{"value":250,"unit":"GRAMS"}', '{"value":25.0,"unit":"GRAMS"}', false],
    ["list.number_decimal", "[10.4, 3]", '["10.4","3"]', true],
    ["list.single_line_text_field", '["a", "b"]', '["a","b"]', true],
    ["list.single_line_text_field", '["A","1.0"]', '["a","1"]', false],
    ["list.single_line_text_field", '["b","a"]', '["a","b"]', false],
    ["json", '{ "a": 1 }', '{"a":1}', false],
    ["link", "{", "", false],
  ])("takes the %s %s for %s: %s", (type, typed, stored, isSame) => {
    expect(isSameValue(type, typed, stored)).toBe(isSame);
  });
});
