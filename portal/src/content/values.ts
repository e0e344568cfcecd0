import type { Metaobject } from "../../../supabase/functions/_shared/api/content/entries.ts";

/** By field key. An empty field is "". */
export type Values = ReadonlyMap<string, string>;

export function valuesOf(entry: { fields: Metaobject["fields"] | null } | null): Values {
  return new Map(entry?.fields?.map(({ key, value }) => [key, value ?? ""]));
}

export function differingKeys(one: Values, other: Values): string[] {
  const keys = new Set([...one.keys(), ...other.keys()]);
  return [...keys].filter((key) => (one.get(key) ?? "") !== (other.get(key) ?? ""));
}
