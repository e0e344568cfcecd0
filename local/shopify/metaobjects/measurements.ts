/** A unit's size in one of its kind's units, and where its zero lies if that differs. */
type Unit = number | { size: number; zero: number };
export type Units = Record<string, Unit>;

const PER = { SECOND: 1, MINUTE: 60, HOUR: 3600, DAY: 86_400 };
const WEIGHTS = { GRAMS: 1, KILOGRAMS: 1000, OUNCES: 28.3495, POUNDS: 453.592 };

function rates(amounts: Record<string, number>, periods: (keyof typeof PER)[]): Units {
  const pairs = Object.entries(amounts).flatMap(([amount, size]) =>
    periods.map((period) => [`${amount}_PER_${period}`, size / PER[period]]),
  );
  return Object.fromEntries(pairs);
}

/** From Shopify's list of data types. Its schema has an enum only for dimensions, distances and weights. */
export const MEASUREMENTS = {
  antenna_gain: { DECIBELS_ISOTROPIC: 1, DECIBELS_DIPOLE: { size: 1, zero: 2.15 } },
  area: {
    SQUARE_CENTIMETERS: 1,
    SQUARE_FEET: 929.03,
    SQUARE_INCHES: 6.4516,
    SQUARE_METERS: 1e4,
    SQUARE_YARDS: 8361.27,
  },
  battery_charge_capacity: { MILLIAMP_HOURS: 1 },
  battery_energy_capacity: { WATT_HOURS: 1 },
  capacitance: { PICOFARADS: 1, NANOFARADS: 1e3, MICROFARADS: 1e6, FARADS: 1e12 },
  concentration: { MILLIGRAMS_PER_GRAM: 1, MILLIGRAMS_PER_MILLILITER: 1 },
  data_storage_capacity: { BYTES: 1, KILOBYTES: 1e3, MEGABYTES: 1e6, GIGABYTES: 1e9, TERABYTES: 1e12 },
  data_transfer_rate: rates({ BITS: 1, KILOBITS: 1e3, MEGABITS: 1e6, GIGABITS: 1e9 }, ["SECOND"]),
  dimension: { MILLIMETERS: 1, CENTIMETERS: 10, METERS: 1000, INCHES: 25.4, FEET: 304.8, YARDS: 914.4 },
  display_density: { PIXELS_PER_INCH: 1, DOTS_PER_INCH: 1 },
  distance: { KILOMETERS: 1, MILES: 1.609344 },
  duration: {
    NANOSECONDS: 1e-9,
    MICROSECONDS: 1e-6,
    MILLISECONDS: 1e-3,
    SECONDS: 1,
    MINUTES: PER.MINUTE,
    HOURS: PER.HOUR,
    DAYS: PER.DAY,
    MONTHS: 2_629_746,
    YEARS: 31_556_952,
  },
  electric_current: { MILLIAMPERES: 1, AMPERES: 1e3, KILOAMPERES: 1e6 },
  electrical_resistance: { OHMS: 1, KILOOHMS: 1e3 },
  energy: { JOULES: 1, CALORIES: 4.184, KILOJOULES: 1e3, KILOCALORIES: 4184 },
  frequency: { HERTZ: 1, KILOHERTZ: 1e3, MEGAHERTZ: 1e6, GIGAHERTZ: 1e9 },
  illuminance: { LUX: 1, FOOT_CANDLES: 10.7639 },
  inductance: { MICROHENRIES: 1, MILLIHENRIES: 1e3, HENRIES: 1e6 },
  luminous_flux: { LUMENS: 1 },
  mass_flow_rate: rates({ ...WEIGHTS, TONS: 907_185, TONNES: 1e6 }, ["SECOND", "MINUTE", "HOUR", "DAY"]),
  power: { MILLIWATTS: 1, WATTS: 1e3, HORSEPOWER: 745_700, KILOWATTS: 1e6 },
  pressure: { POUNDS_PER_SQUARE_INCH: 1, BARS: 14.5038 },
  resolution: { PIXELS: 1, MEGAPIXELS: 1e6 },
  rotational_speed: { REVOLUTIONS_PER_MINUTE: 1 },
  sound_level: { DECIBELS: 1 },
  speed: { ...rates({ KILOMETERS: 1000, MILES: 1609.344 }, ["HOUR"]), FEET_PER_SECOND: 0.3048, METERS_PER_SECOND: 1 },
  temperature: { CELSIUS: 1, FAHRENHEIT: { size: 5 / 9, zero: -160 / 9 }, KELVIN: { size: 1, zero: -273.15 } },
  thermal_power: { BRITISH_THERMAL_UNITS_PER_HOUR: 1, KILOWATTS: 3412.14, TONS_OF_REFRIGERATION: 12_000 },
  voltage: { VOLTS: 1 },
  volume: {
    MILLILITERS: 1,
    CENTILITERS: 10,
    LITERS: 1000,
    CUBIC_METERS: 1e6,
    FLUID_OUNCES: 29.5735,
    PINTS: 473.176,
    QUARTS: 946.353,
    GALLONS: 3785.41,
    IMPERIAL_FLUID_OUNCES: 28.4131,
    IMPERIAL_PINTS: 568.261,
    IMPERIAL_QUARTS: 1136.52,
    IMPERIAL_GALLONS: 4546.09,
  },
  volumetric_flow_rate: rates({ LITERS: 1, GALLONS: 3.78541, CUBIC_FEET: 28.3168, CUBIC_METERS: 1000 }, [
    "SECOND",
    "MINUTE",
    "HOUR",
  ]),
  weight: WEIGHTS,
} satisfies Record<string, Units>;

/** So that measurements in different units can be compared. */
export function inCommonUnit(value: number, unit: Unit): number {
  return typeof unit === "number" ? value * unit : value * unit.size + unit.zero;
}
