import type { Definition, Metaobject } from "../../../supabase/functions/_shared/api/content/entries.ts";
import { typeKey } from "../../../supabase/functions/_shared/api/content/entry-key.ts";

export const PAGE_TYPE = "$app:page";

export type FieldDefinition = Definition["fields"][number];

export function findDefinition(definitions: Definition[], type: string): Definition | undefined {
  return (
    definitions.find((each) => each.type === type) ?? definitions.find((each) => typeKey(each.type) === typeKey(type))
  );
}

/** What an entry shows of a type that is not listed: its fields, with neither names nor rules. */
export function definitionFrom({ type, status, fields }: Pick<Metaobject, "type" | "status" | "fields">): Definition {
  return {
    type,
    name: type,
    publishable: status !== null,
    fields: fields.map(({ key, type }) => ({ key, name: key, type, required: false, validations: [] })),
  };
}

export function fieldName(definition: Definition | undefined, key: string): string {
  return definition?.fields.find((field) => field.key === key)?.name ?? key;
}

/** "Title, Layout and Colour". */
export function fieldNames(definition: Definition | undefined, keys: string[]): string {
  return new Intl.ListFormat("en-GB").format(keys.map((key) => fieldName(definition, key)));
}
