const STRUCTURED = /^(list\..*|dimension|volume|weight|rating|money|link|rich_text_field)$/;
const NUMERIC = /(number_integer|number_decimal|dimension|volume|weight|rating|money)$/;

/** Shopify stores some kinds of value in a form of its own, so one that was sent cannot be compared letter by letter. */
export function isSameValue(fieldType: string, one: string, other: string): boolean {
  return one === other || plainForm(fieldType, one) === plainForm(fieldType, other);
}

function plainForm(fieldType: string, value: string): string {
  function plainPart(part: unknown): unknown {
    if (part === null || Array.isArray(part)) return part;
    if (typeof part === "object") return Object.fromEntries(Object.entries(part).sort(([a], [b]) => (a < b ? -1 : 1)));
    if (fieldType.endsWith("date_time")) return String(part).replace(/(T[\d:]+)Z?$/, "$1+00:00");
    return NUMERIC.test(fieldType) ? String(part).toUpperCase().replace(/\.0+$/, "") : part;
  }

  if (fieldType === "date_time") return String(plainPart(value));
  if (!STRUCTURED.test(fieldType)) return value;
  try {
    return JSON.stringify(JSON.parse(value, (_, part) => plainPart(part)));
  } catch {
    return value;
  }
}
