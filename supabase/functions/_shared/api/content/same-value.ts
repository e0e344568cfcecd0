import { isMeasurement, storedUnit } from "./measurements.ts";

const STRUCTURED = /^(list\..*|rating|money|link|rich_text_field)$/;
const NUMERIC = /^(number_integer|number_decimal|rating|money)$/;
const DECIMAL = /^-?\d+(\.\d+)?$/;

/** Shopify stores some kinds of value in a form of its own, so one that was sent cannot be compared letter by letter. */
export function isSameValue(fieldType: string, one: string, other: string): boolean {
  return one === other || plainForm(fieldType, one) === plainForm(fieldType, other);
}

function plainForm(fieldType: string, value: string): string {
  const itemType = fieldType.replace(/^list\./, "");
  if (fieldType === "date_time") return plainTime(value);
  if (!STRUCTURED.test(fieldType) && !isMeasurement(fieldType)) return value;
  try {
    return JSON.stringify(JSON.parse(value, (key, part) => plainPart(itemType, key, part)));
  } catch {
    return value;
  }
}

function plainPart(itemType: string, key: string, part: unknown): unknown {
  if (part === null || Array.isArray(part)) return part;
  if (typeof part === "object") return Object.fromEntries(Object.entries(part).sort(([a], [b]) => (a < b ? -1 : 1)));
  const text = String(part);
  if (itemType === "date_time") return plainTime(text);
  if (isMeasurement(itemType)) return key === "unit" ? storedUnit(text) : DECIMAL.test(text) ? Number(text) : part;
  return NUMERIC.test(itemType) ? text.toUpperCase().replace(/\.0+$/, "") : part;
}

/** In whole seconds, and with an offset. */
function plainTime(time: string): string {
  return time.replace(/\.\d+/, "").replace(/(T[\d:]+)Z?$/, "$1+00:00");
}
