import type { Shop } from "../state/model.ts";
import type { FieldDefinition } from "./definitions.ts";
import { type FieldType, itemType, parseJson } from "./field-types.ts";
import { CHECKS } from "./validations.ts";

const MAX_BYTES = 65_536;
const MAX_JSON_BYTES = 131_072;
const MAX_LIST_ITEMS = 128;

/** The value as Shopify would store it, or why it would refuse it. An empty value clears a field of any type. */
export function readValue(shop: Shop, field: FieldDefinition, value: string): { stored: string } | { problem: string } {
  if (value === "") return { stored: value };
  const limit = field.type === "json" ? MAX_JSON_BYTES : MAX_BYTES;
  if (Buffer.byteLength(value) > limit) return { problem: `Value exceeds the maximum size of ${limit} bytes.` };

  const type = itemType(field.type);
  const isList = field.type.startsWith("list.");
  const items = type.stored
    .array()
    .max(MAX_LIST_ITEMS)
    .safeParse(isList ? listItems(type, value) : [value]).data;
  if (!items) return { problem: `Value ${(!isList && type.otherwise) || `is not a valid ${field.type}`}.` };
  if (type.isReference && !items.every((id) => owns(shop, id))) {
    return { problem: "Value references a resource that does not exist." };
  }
  const broken = field.validations.find(({ name, value }) => !CHECKS[name](value, items, type));
  if (broken) return { problem: `Value does not meet the validation ${broken.name}: ${broken.value}.` };

  if (!isList) return { stored: items.join() };
  return { stored: type.isJson ? `[${items.join()}]` : JSON.stringify(items) };
}

/** Each item as the text that it would be on its own. */
function listItems(type: FieldType, value: string): unknown[] | undefined {
  const list = parseJson(value);
  if (!Array.isArray(list)) return undefined;
  const takesOnlyStrings = !type.isJson && !type.magnitude;
  return list.map((item) => (typeof item === "string" || takesOnlyStrings ? item : JSON.stringify(item)));
}

function owns(shop: Shop, id: string): boolean {
  return shop.resources.includes(id) || Object.values(shop.entries).some((entry) => entry.id === id);
}
