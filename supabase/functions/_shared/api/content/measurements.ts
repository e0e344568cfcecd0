/** The field types whose value is `{value, unit}`. */
const MEASUREMENTS = `
  antenna_gain area battery_charge_capacity battery_energy_capacity capacitance concentration data_storage_capacity
  data_transfer_rate dimension display_density distance duration electric_current electrical_resistance energy frequency
  illuminance inductance luminous_flux mass_flow_rate power pressure resolution rotational_speed sound_level speed
  temperature thermal_power voltage volume volumetric_flow_rate weight`
  .trim()
  .split(/\s+/);

/** Weights, dimensions and volumes take these spellings too. */
const OTHER_SPELLINGS = new Map(
  Object.entries({
    g: "GRAMS",
    kg: "KILOGRAMS",
    oz: "OUNCES",
    lb: "POUNDS",
    mm: "MILLIMETERS",
    cm: "CENTIMETERS",
    m: "METERS",
    in: "INCHES",
    ft: "FEET",
    yd: "YARDS",
    ml: "MILLILITERS",
    cl: "CENTILITERS",
    l: "LITERS",
    m3: "CUBIC_METERS",
    us_fl_oz: "FLUID_OUNCES",
    us_fluid_ounces: "FLUID_OUNCES",
    us_pt: "PINTS",
    us_pints: "PINTS",
    us_qt: "QUARTS",
    us_quarts: "QUARTS",
    us_gal: "GALLONS",
    us_gallons: "GALLONS",
    imp_fl_oz: "IMPERIAL_FLUID_OUNCES",
    imp_pt: "IMPERIAL_PINTS",
    imp_qt: "IMPERIAL_QUARTS",
    imp_gal: "IMPERIAL_GALLONS",
  }),
);

export function isMeasurement(fieldType: string): boolean {
  return MEASUREMENTS.includes(fieldType);
}

/** A unit as Shopify stores it. */
export function storedUnit(unit: string): string {
  return OTHER_SPELLINGS.get(unit) ?? unit.toUpperCase();
}
