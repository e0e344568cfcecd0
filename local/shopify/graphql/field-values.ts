import type { FieldDefinition } from "../state/model.ts";

const MAX_BYTES = 65_536;
const MAX_JSON_BYTES = 131_072;

const RULES: Record<FieldDefinition["type"], { accepts(value: string): boolean; otherwise: string }> = {
  single_line_text_field: { accepts: (value) => !/[\r\n]/.test(value), otherwise: "must be a single line text string" },
  multi_line_text_field: { accepts: () => true, otherwise: "must be text" },
  json: { accepts: isJson, otherwise: "is invalid JSON" },
  number_integer: {
    accepts: (value) => /^-?\d+$/.test(value) && Number.isSafeInteger(Number(value)),
    otherwise: "must be an integer",
  },
  number_decimal: { accepts: (value) => /^-?\d{1,13}(\.\d{1,9})?$/.test(value), otherwise: "must be a decimal" },
  boolean: { accepts: (value) => value === "true" || value === "false", otherwise: "must be true or false" },
  color: { accepts: (value) => /^#[0-9a-f]{6}$/i.test(value), otherwise: "must be a hex color code" },
  url: {
    accepts: (value) => /^(https?|mailto|sms|tel):/.test(value) && URL.canParse(value),
    otherwise: "must be a URL",
  },
};

/** Why Shopify would refuse the value, if it would. An empty value clears a field of any type. */
export function valueProblem({ type }: FieldDefinition, value: string): string | undefined {
  if (value === "") return undefined;
  const limit = type === "json" ? MAX_JSON_BYTES : MAX_BYTES;
  if (Buffer.byteLength(value) > limit) return `Value exceeds the maximum size of ${limit} bytes.`;
  return RULES[type].accepts(value) ? undefined : `Value ${RULES[type].otherwise}.`;
}

function isJson(value: string): boolean {
  try {
    JSON.parse(value);
    return true;
  } catch {
    return false;
  }
}
