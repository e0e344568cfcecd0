import { expect, test } from "vitest";
import { page, save } from "./metaobject-calls.ts";
import { control, installedShop } from "./own-simulator.ts";

const PRODUCT = "gid://shopify/Product/1";
const IMAGE = "gid://shopify/MediaImage/2";
const SAMPLE = { type: "sample", handle: "one" };

/** The stored value, or the code that refuses it. */
async function outcome(type, value, validations = []) {
  const definitions = [{ type: "sample", fields: [{ key: "value", type, validations }] }];
  const shop = await installedShop({}, { definitions, resources: [PRODUCT, IMAGE] });
  const { metaobject, userErrors } = await save(shop, SAMPLE, { value });
  return metaobject?.fields[0].value ?? userErrors[0].code;
}

test.each([
  ["date_time", "2026-03-01T12:30:00", "2026-03-01T12:30:00+00:00"],
  ["date_time", "2026-03-01T12:30:00.250Z", "2026-03-01T12:30:00+00:00"],
  ["weight", '{"unit": "kilograms", "value": 25}', '{"value":25.0,"unit":"KILOGRAMS"}'],
  ["dimension", '{"value": 2.5, "unit": "cm"}', '{"value":2.5,"unit":"CENTIMETERS"}'],
  [
    "rating",
    '{"value":"4.5","scale_min":"1","scale_max":"5.0"}',
    '{"scale_min":"1.0","scale_max":"5.0","value":"4.5"}',
  ],
  ["list.number_decimal", "[10.4]", '["10.4"]'],
  ["list.number_integer", '[1, "2"]', "[1,2]"],
  ["list.volume", '[{"value":1,"unit":"liters"}]', '[{"value":1.0,"unit":"LITERS"}]'],
])("the %s %s is rewritten as %s", async (type, sent, stored) => {
  expect(await outcome(type, sent)).toBe(stored);
  expect(await outcome(type, stored)).toBe(stored);
});

test.each([
  ["date", "2026-02-28", "2026-02-30"],
  ["date_time", "2026-03-01T12:30:00-05:00", "tomorrow"],
  ["boolean", "true", "yes"],
  ["color", "#aabbcc", "red"],
  ["url", "https://brand.example", "ftp://brand.example"],
  ["weight", '{"value":1.0,"unit":"GRAMS"}', '{"value":1,"unit":"METERS"}'],
  ["rating", '{"scale_min":"1.0","scale_max":"5.0","value":"5.0"}', '{"scale_min":"1","scale_max":"5","value":"6"}'],
  ["money", '{"amount":"5.99","currency_code":"USD"}', '{"amount":"5.99","currency_code":"EUR"}'],
  ["link", '{"text":"Home","url":"https://brand.example"}', '{"text":"Home"}'],
  ["rich_text_field", '{"type":"root","children":[{"type":"paragraph","children":[]}]}', "<p>Hello</p>"],
  ["product_reference", PRODUCT, "gid://shopify/Product/9"],
  ["file_reference", IMAGE, PRODUCT],
  ["list.product_reference", `["${PRODUCT}"]`, `["${PRODUCT}","gid://shopify/Product/9"]`],
  ["list.single_line_text_field", '["a","b"]', '["a",1]'],
  ["list.color", "[]", "#aabbcc"],
])("a %s takes %s and refuses %s", async (type, good, bad) => {
  expect([await outcome(type, good), await outcome(type, bad)]).toEqual([good, "INVALID_VALUE"]);
});

test.each([
  ["single_line_text_field", "min", "2", "ab", "a"],
  ["multi_line_text_field", "max", "2", "ab", "abc"],
  ["single_line_text_field", "regex", "^[A-Z]+$", "AB", "ab"],
  ["list.single_line_text_field", "choices", '["S","M"]', '["S"]', '["S","L"]'],
  ["number_integer", "max", "10", "10", "11"],
  ["number_decimal", "max_precision", "1", "1.5", "1.55"],
  ["date", "min", "2026-01-01", "2026-01-01", "2025-12-31"],
  ["weight", "max", '{"value":1,"unit":"kg"}', '{"value":900.0,"unit":"GRAMS"}', '{"value":3,"unit":"POUNDS"}'],
  ["list.number_integer", "list.max", "1", "[1]", "[1,2]"],
])("a %s with %s %s takes %s and refuses %s", async (type, name, value, good, bad) => {
  const rules = [{ name, value }];
  expect([await outcome(type, good, rules), await outcome(type, bad, rules)]).toEqual([good, "INVALID_VALUE"]);
});

test("JSON may be 128 KB", async () => {
  const largest = JSON.stringify("x".repeat(131_070));
  expect([await outcome("json", largest), await outcome("json", `${largest} `)]).toEqual([largest, "INVALID_VALUE"]);
});

test("an entry can be referred to only while it exists", async () => {
  const definitions = [{ type: "sample", fields: [{ key: "value", type: "metaobject_reference" }] }];
  const shop = await installedShop({}, { definitions });
  const value = (await save(shop, page("home"))).metaobject.id;
  expect((await save(shop, SAMPLE, { value })).userErrors).toEqual([]);
  await control.deleteMetaobject(shop, page("home"));
  expect((await save(shop, SAMPLE, { value })).userErrors).toMatchObject([{ code: "INVALID_VALUE" }]);
});
