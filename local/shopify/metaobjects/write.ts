import { randomBytes } from "node:crypto";
import { entryKey, type Handle, type MetaobjectEntry, type Shop, type Status } from "../state/model.ts";
import { MAX_FIELDS, type MetaobjectDefinition } from "./definitions.ts";
import { readValue } from "./field-values.ts";
import { type Metaobject, present } from "./read.ts";
import { findDefinition, type Viewer } from "./viewer.ts";

export const MAX_HANDLE_LENGTH = 255;

type Values = MetaobjectEntry["values"];

export interface UserError {
  field: string[];
  message: string;
  code: string;
  elementKey?: string;
}

export interface UpsertInput {
  fields?: Values | null;
  capabilities?: { publishable?: { status: Status } | null } | null;
}

interface UpsertPayload {
  metaobject: Metaobject | null;
  userErrors: UserError[];
}

/** Patches the entry, or changes nothing if anything is refused. */
export function upsertMetaobject(viewer: Viewer, requested: Handle, input: UpsertInput): UpsertPayload {
  const { world, shop } = viewer;
  const definition = findDefinition(viewer, requested.type);
  if (!definition) {
    const message = `No metaobject definition exists for type "${requested.type}"`;
    return { metaobject: null, userErrors: [userError("handle.type", "UNDEFINED_OBJECT_TYPE", message)] };
  }
  const { type } = definition;
  const handle = requested.handle.trim()
    ? requested.handle
    : `${type.replace(/[\W_]+/g, "-").slice(0, 200)}-${randomBytes(4).toString("hex")}`;
  const refusal = accessError(viewer, definition) ?? handleError(handle) ?? inputError(definition, input);
  if (refusal) return { metaobject: null, userErrors: [refusal] };

  const key = entryKey({ type, handle });
  const existing = shop.entries[key];
  const { values, userErrors } = patch(shop, definition, existing?.values ?? [], input.fields ?? []);
  if (userErrors.length > 0) return { metaobject: null, userErrors };

  const entry: MetaobjectEntry = {
    id: existing?.id ?? `gid://shopify/Metaobject/${world.registry.nextId()}`,
    type,
    handle: handle.toLowerCase(),
    status:
      input.capabilities?.publishable?.status ?? existing?.status ?? (definition.publishable ? "DRAFT" : "ACTIVE"),
    values,
    updatedAt: new Date().toISOString().replace(/\.\d+Z$/, "Z"),
  };
  world.index.write(shop, key, entry);
  world.registry.changed();
  return { metaobject: present(definition, entry), userErrors };
}

export function deleteMetaobject(viewer: Viewer, id: string): { deletedId: string | null; userErrors: UserError[] } {
  const { world, shop } = viewer;
  const entry = Object.values(shop.entries).find((candidate) => candidate.id === id);
  const definition = entry && findDefinition(viewer, entry.type);
  if (!definition) return { deletedId: null, userErrors: [userError("id", "RECORD_NOT_FOUND", "Record not found")] };
  const refusal = accessError(viewer, definition);
  if (refusal) return { deletedId: null, userErrors: [refusal] };
  world.index.write(shop, entryKey(entry), undefined);
  world.registry.changed();
  return { deletedId: id, userErrors: [] };
}

function accessError({ role }: Viewer, { admin }: MetaobjectDefinition): UserError | undefined {
  if (role !== "merchant" || admin === "merchant_read_write") return undefined;
  return userError("handle.type", "NOT_AUTHORIZED", "The merchant may only read this type");
}

function handleError(handle: string): UserError | undefined {
  if (handle.length > MAX_HANDLE_LENGTH) {
    return userError("handle.handle", "TOO_LONG", `Handle is too long (maximum is ${MAX_HANDLE_LENGTH} characters)`);
  }
  if (/^[\w-]+$/.test(handle)) return undefined;
  return userError("handle.handle", "INVALID", "Handle may hold only letters, digits, underscores and dashes");
}

function inputError(definition: MetaobjectDefinition, { fields, capabilities }: UpsertInput): UserError | undefined {
  if (capabilities?.publishable && !definition.publishable) {
    const message = "Capability is not enabled: publishable";
    return userError("metaobject.capabilities.publishable", "CAPABILITY_NOT_ENABLED", message);
  }
  if ((fields ?? []).length <= MAX_FIELDS) return undefined;
  return userError("metaobject.fields", "INPUT_LIMIT_EXCEEDED", `No more than ${MAX_FIELDS} fields are allowed`);
}

function patch(
  shop: Shop,
  definition: MetaobjectDefinition,
  before: Values,
  fields: Values,
): { values: Values; userErrors: UserError[] } {
  const values = new Map(before.map(({ key, value }) => [key, value]));
  const userErrors: UserError[] = [];
  for (const [index, { key, value }] of fields.entries()) {
    const refuse = (code: string, message: string): void => {
      userErrors.push(userError(`metaobject.fields.${index}`, code, message, key));
    };
    const defined = definition.fields.find((field) => field.key === key);
    const read = defined && readValue(shop, defined, value);
    if (!read) refuse("UNDEFINED_OBJECT_FIELD", `Field definition "${key}" does not exist`);
    else if (fields.findIndex((field) => field.key === key) < index) {
      refuse("DUPLICATE_FIELD_INPUT", `Field "${key}" duplicates other inputs`);
    } else if ("problem" in read) refuse("INVALID_VALUE", read.problem);
    values.set(key, read && "stored" in read ? read.stored : value);
  }
  for (const { key, name, required } of definition.fields) {
    if (required && !values.get(key)) {
      userErrors.push(userError("metaobject", "OBJECT_FIELD_REQUIRED", `${name} can't be blank`, key));
    }
  }
  return { values: [...values].filter(([, value]) => value).map(([key, value]) => ({ key, value })), userErrors };
}

function userError(path: string, code: string, message: string, elementKey?: string): UserError {
  return { field: path.split("."), code, message, elementKey };
}
