import type { Definition } from "../../../supabase/functions/_shared/api/content/entries.ts";
import { typeKey } from "../../../supabase/functions/_shared/api/content/entry-key.ts";

export const PAGE_TYPE = "$app:page";

export type FieldDefinition = Definition["fields"][number];

export function findDefinition(definitions: Definition[], type: string): Definition | undefined {
  return (
    definitions.find((each) => each.type === type) ?? definitions.find((each) => typeKey(each.type) === typeKey(type))
  );
}

export function fieldName(definition: Definition | undefined, key: string): string {
  return definition?.fields.find((field) => field.key === key)?.name ?? key;
}

export function noLongerHas(definition: Definition | undefined, keys: string[]): string {
  return `This type no longer has the ${keys.length === 1 ? "field" : "fields"} ${fieldNames(definition, keys)}`;
}

/** "Title, Layout and Colour". */
export function fieldNames(definition: Definition | undefined, keys: string[]): string {
  return new Intl.ListFormat("en-GB").format(keys.map((key) => fieldName(definition, key)));
}
