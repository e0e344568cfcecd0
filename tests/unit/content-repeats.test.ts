import { expect, test } from "vitest";
import { isResultOf } from "../../supabase/functions/_shared/content/repeats.ts";

test.each([
  ["date_time", "2027-03-01T12:30:00", "2027-03-01T12:30:00+00:00", "2027-03-01T12:30:00+01:00"],
  ["weight", '{"unit": "grams", "value": 25}', '{"value":25.0,"unit":"GRAMS"}', '{"value":25.0,"unit":"POUNDS"}'],
  ["temperature", '{"value":20,"unit":"celsius"}', '{"value":20.0,"unit":"CELSIUS"}', '{"value":20.0,"unit":"KELVIN"}'],
  ["list.weight", '[{"value":2,"unit":"kg"}]', '[{"value":2.0,"unit":"KILOGRAMS"}]', '[{"value":2.0,"unit":"GRAMS"}]'],
  ["rating", '{"value":"4","scale_max":5}', '{"scale_max":"5.0","value":"4.0"}', '{"scale_max":"4.0","value":"5.0"}'],
  ["list.number_decimal", "[10.4, 1]", '["10.4","1"]', '["1","10.4"]'],
  ["list.single_line_text_field", '[ "a" ]', '["a"]', '["A"]'],
  ["single_line_text_field", "1", "1", "1.0"],
  ["json", "", null, "null"],
])("a %s sent as %s is in place as %s, and not as %s", (type, sent, same, other) => {
  const holds = (value: string) =>
    isResultOf({ status: null, fields: [{ key: "a", type, value }] } as never, { fields: [{ key: "a", value: sent }] });
  expect([holds(same), holds(other)]).toEqual([true, false]);
});
