import { z } from "zod";
import type { Shop } from "../state/model.ts";
import { fieldTypeName } from "./field-types.ts";
import { validation } from "./validations.ts";

export const MAX_FIELDS = 40;

/** `size_guide` becomes `Size Guide`. */
export function titleize(name: string): string {
  return name.replace(/[-_]+/g, " ").replace(/\b[a-z]/g, (letter) => letter.toUpperCase());
}

const fieldDefinition = z
  .strictObject({
    key: z.string().min(1),
    name: z.string().optional(),
    type: fieldTypeName,
    required: z.boolean().default(false),
    validations: z.array(validation).default([]),
  })
  .transform((field) => ({ ...field, name: field.name ?? titleize(field.key) }));
export type FieldDefinition = z.infer<typeof fieldDefinition>;

export const metaobjectDefinition = z
  .strictObject({
    /** `$app:` is the namespace of the simulator's app. */
    type: z.string().regex(/^(\$app:)?[\w-]{3,255}$/),
    name: z.string().optional(),
    displayNameKey: z.string().optional(),
    publishable: z.boolean().default(false),
    storefront: z.enum(["none", "public_read"]).default("none"),
    admin: z.enum(["merchant_read", "merchant_read_write"]).default("merchant_read_write"),
    fields: z.array(fieldDefinition).max(MAX_FIELDS),
  })
  .refine(
    ({ displayNameKey, fields }) => !displayNameKey || fields.some(({ key }) => key === displayNameKey),
    "displayNameKey names no field",
  )
  .transform((given) => ({ ...given, name: given.name ?? titleize(given.type.replace("$app:", "")) }));
export type MetaobjectDefinition = z.infer<typeof metaobjectDefinition>;
export type DefinitionInput = z.input<typeof metaobjectDefinition>;

/** The name under which Shopify keeps and answers a type. */
export function resolveType(type: string, appId: number | undefined): string {
  const lowered = type.toLowerCase();
  return appId === undefined ? lowered : lowered.replace(/^\$app:/, `app--${appId}--`);
}

/** The app whose namespace holds a resolved type, unless the type is the merchant's. */
export function owningApp(type: string): number | undefined {
  const id = /^app--(\d+)--/.exec(type)?.[1];
  return id === undefined ? undefined : Number(id);
}

/** Adds a definition, or replaces the one of its type. */
export function define(shop: Shop, appId: number, definition: MetaobjectDefinition): void {
  const type = resolveType(definition.type, appId);
  const index = shop.definitions.findIndex((other) => other.type === type);
  shop.definitions[index < 0 ? shop.definitions.length : index] = { ...definition, type };
}
