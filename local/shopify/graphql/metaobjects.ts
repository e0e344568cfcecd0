import { randomBytes } from "node:crypto";
import { MAX_FIELDS, type MetaobjectDefinition, type MetaobjectEntry, type Shop } from "../state/model.ts";
import type { ShopRegistry } from "../state/shop-registry.ts";
import { valueProblem } from "./field-values.ts";

const MAX_HANDLE_LENGTH = 255;

export interface Handle {
  type: string;
  handle: string;
}

export interface Metaobject extends Omit<MetaobjectEntry, "values"> {
  fields: { key: string; type: string; value: string | null }[];
}

interface UserError {
  field: string[];
  message: string;
  code: string;
  elementKey?: string;
}

export interface UpsertPayload {
  metaobject: Metaobject | null;
  userErrors: UserError[];
}

export function readMetaobject(shop: Shop, { type, handle }: Handle): Metaobject | null {
  const definition = shop.definitions.find((candidate) => candidate.type === type);
  const entry = shop.entries[`${type}/${handle}`];
  if (!definition || !entry) return null;
  const { values, ...identity } = entry;
  const fields = definition.fields.map(({ key, type }) => ({
    key,
    type,
    value: values.find((stored) => stored.key === key)?.value ?? null,
  }));
  return { ...identity, fields };
}

/** Patches the entry, or changes nothing if any field is refused. */
export function upsertMetaobject(
  registry: ShopRegistry,
  shop: Shop,
  { type, handle: requested }: Handle,
  fields: MetaobjectEntry["values"],
): UpsertPayload {
  const definition = shop.definitions.find((candidate) => candidate.type === type);
  if (!definition) {
    return refused(["handle", "type"], "UNDEFINED_OBJECT_TYPE", `No metaobject definition exists for type "${type}"`);
  }
  if (requested.length > MAX_HANDLE_LENGTH) {
    return refused(["handle", "handle"], "TOO_LONG", `Handle is too long (maximum is ${MAX_HANDLE_LENGTH} characters)`);
  }
  if (fields.length > MAX_FIELDS) {
    return refused(["metaobject", "fields"], "INPUT_LIMIT_EXCEEDED", `No more than ${MAX_FIELDS} fields are allowed`);
  }

  const handle = requested.trim() ? requested : `${type.replace(/[\W_]+/g, "-")}-${randomBytes(4).toString("hex")}`;
  const existing = shop.entries[`${type}/${handle}`];
  const untouched = (existing?.values ?? []).filter(({ key }) => !fields.some((field) => field.key === key));
  const values = [...untouched, ...fields].filter(({ value }) => value !== "");

  const userErrors = fieldErrors(definition, fields);
  for (const { key, required } of definition.fields) {
    if (required && !values.some((stored) => stored.key === key)) {
      userErrors.push({
        field: ["metaobject"],
        code: "OBJECT_FIELD_REQUIRED",
        message: `${key} can't be blank`,
        elementKey: key,
      });
    }
  }
  if (userErrors.length > 0) return { metaobject: null, userErrors };

  shop.entries[`${type}/${handle}`] = {
    id: existing?.id ?? `gid://shopify/Metaobject/${registry.nextId()}`,
    type,
    handle,
    values,
    updatedAt: new Date().toISOString().replace(/\.\d+Z$/, "Z"),
  };
  registry.changed();
  return { metaobject: readMetaobject(shop, { type, handle }), userErrors };
}

function fieldErrors(definition: MetaobjectDefinition, fields: MetaobjectEntry["values"]): UserError[] {
  return fields.flatMap(({ key, value }, index) => {
    const at = { field: ["metaobject", "fields", String(index)], elementKey: key };
    const defined = definition.fields.find((field) => field.key === key);
    if (!defined) return { ...at, code: "UNDEFINED_OBJECT_FIELD", message: `Field definition "${key}" does not exist` };
    if (fields.findIndex((field) => field.key === key) < index) {
      return { ...at, code: "DUPLICATE_FIELD_INPUT", message: `Field "${key}" duplicates other inputs` };
    }
    const message = valueProblem(defined, value);
    return message ? { ...at, code: "INVALID_VALUE", message } : [];
  });
}

function refused(field: string[], code: string, message: string): UpsertPayload {
  return { metaobject: null, userErrors: [{ field, code, message }] };
}
