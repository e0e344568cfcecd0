import { expect, test } from "vitest";
import { MEASUREMENTS } from "../../local/shopify/metaobjects/measurements.ts";
import { isSameValue } from "../../supabase/functions/_shared/api/content/same-value.ts";
import { save } from "./metaobject-calls.ts";
import { installedShop } from "./own-simulator.ts";
import { loadShopifySchema } from "./real-schema.ts";

/** Each type with one of its units, as Shopify's list of data types spells them. */
const SAMPLES = `
  antenna_gain:decibels_isotropic area:square_meters battery_charge_capacity:milliamp_hours
  battery_energy_capacity:watt_hours capacitance:microfarads concentration:milligrams_per_milliliter
  data_storage_capacity:gigabytes data_transfer_rate:megabits_per_second dimension:centimeters
  display_density:pixels_per_inch distance:kilometers duration:seconds electric_current:amperes
  electrical_resistance:ohms energy:kilocalories frequency:gigahertz illuminance:lux inductance:millihenries
  luminous_flux:lumens mass_flow_rate:kilograms_per_hour power:watts pressure:pounds_per_square_inch
  resolution:megapixels rotational_speed:revolutions_per_minute sound_level:decibels speed:kilometers_per_hour
  temperature:celsius thermal_power:british_thermal_units_per_hour voltage:volts volume:milliliters
  volumetric_flow_rate:liters_per_minute weight:kilograms`
  .trim()
  .split(/\s+/)
  .map((pair) => pair.split(":"));

/** Saves a value, and gives what was stored or the code that refuses it. */
async function fieldOf(type: string, validations = []) {
  const shop = await installedShop(
    {},
    { definitions: [{ type: "sample", fields: [{ key: "a", type, validations }] }] },
  );
  return async (a: string) => {
    const { metaobject, userErrors } = await save(shop, { type: "sample", handle: "one" }, { a });
    return metaobject?.fields[0].value ?? userErrors[0].code;
  };
}

test("the simulator has all 32, with the units that Shopify's schema has an enum for", async () => {
  expect(Object.keys(MEASUREMENTS)).toEqual(SAMPLES.map(([type]) => type));
  const real = await loadShopifySchema("admin");
  for (const [type, units] of Object.entries({
    dimension: "LengthUnit",
    distance: "DistanceUnit",
    weight: "WeightUnit",
  })) {
    const names = real
      .getType(units)
      .getValues()
      .map(({ name }) => name);
    expect(Object.keys(MEASUREMENTS[type]).sort()).toEqual(names.sort());
  }
});

test.each(SAMPLES)("a %s, alone or in a list, is the same value after Shopify has rewritten it", async (type, unit) => {
  for (const [name, wrap] of [
    [type, (item: string) => item],
    [`list.${type}`, (item: string) => `[${item}]`],
  ] as const) {
    const store = await fieldOf(name);
    const sent = wrap(`{"unit": "${unit}", "value": 25}`);
    const stored = await store(sent);
    expect(stored).toBe(wrap(`{"value":25.0,"unit":"${unit.toUpperCase()}"}`));
    expect(isSameValue(name, sent, stored)).toBe(true);
    expect(isSameValue(name, sent.replace("25", "250"), stored)).toBe(false);
    expect(await store(sent.replace(unit, "parsecs"))).toBe("INVALID_VALUE");
  }
});

test.each([
  ["weight", '{"value":"2.50","unit":"kg"}'],
  ["dimension", '{"value":1e2,"unit":"in"}'],
  ["volume", '{"value":1,"unit":"us_fl_oz"}'],
  ["volume", '{"value":1,"unit":"us_pints"}'],
  ["list.volume", '[{"value":1,"unit":"imp_gal"},{"value":"2","unit":"m3"}]'],
  ["temperature", '{"value":-4.50,"unit":"Fahrenheit"}'],
  ["date_time", "2026-03-01T12:30:00.250Z"],
])("so is the %s %s", async (type, sent) => {
  expect(isSameValue(type, sent, await (await fieldOf(type))(sent))).toBe(true);
});

test("a limit holds across units, even those with another zero", async () => {
  const store = await fieldOf("temperature", [{ name: "max", value: '{"value":30,"unit":"celsius"}' }]);
  expect(await store('{"value":85,"unit":"fahrenheit"}')).toContain("85.0");
  expect(await store('{"value":87,"unit":"fahrenheit"}')).toBe("INVALID_VALUE");
  expect(await store('{"value":300,"unit":"kelvin"}')).toContain("300.0");
});
