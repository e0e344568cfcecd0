import { expect, test } from "vitest";
import { asBase64, asExpiry, asKey, asList } from "../../cli/legacy/old-app/values.ts";

test.each([
  ["2027-06-30", "2027-06-30T23:59:59.000Z"],
  [" 2027-06-30T12:00:00 ", "2027-06-30T12:00:00.000Z"],
  ["2027-06-30 12:00", "2027-06-30T12:00:00.000Z"],
  ["2027-06-30 12:00:00.123456+02", "2027-06-30T10:00:00.123Z"],
  ["2027-06-30T12:00:00-0330", "2027-06-30T15:30:00.000Z"],
  ["2027-06-30T12:00:00.000Z", "2027-06-30T12:00:00.000Z"],
  ["1814356800", "2027-06-30T12:00:00.000Z"],
  ["1814356800000", "2027-06-30T12:00:00.000Z"],
  ["-infinity", "1970-01-01T00:00:00.000Z"],
])("the expiry %j is %s", (typed, time) => {
  expect(new Date(asExpiry(typed)).toISOString()).toBe(time);
});

test("a blank expiry never comes, and one that could be read two ways is not guessed", () => {
  for (const typed of [null, " ", "infinity", "Never"]) expect(asExpiry(typed), typed).toBeNull();
  for (const typed of ["01/02/2027", "2027-02-30", "20270630", "0", "0000-01-01", "2027-06-30 12:00+23", "soon"]) {
    expect(asExpiry(typed), typed).toBeUndefined();
  }
});

test.each([
  '["a.example", "b.example"]',
  '["a.example", null, "b.example\\n"]',
  "{a.example,NULL,b.example}",
  " a.example;\nb.example, ",
])("%j is two domains", (typed) => expect(asList(typed)).toEqual(["a.example", "b.example"]));

test("ids match across types, without rounding or losing their case", () => {
  const uuid = crypto.randomUUID();
  expect([uuid.toUpperCase(), " 9007199254740993 ", "7.0", "Ab", " "].map(asKey)).toEqual([
    uuid,
    "9007199254740993",
    "7",
    "Ab",
    undefined,
  ]);
});

test("bytes become base64", () => {
  expect(["\\x00ff10", " AP8Q\n", "\\x", null].map(asBase64)).toEqual(["AP8Q", "AP8Q", undefined, undefined]);
});
