import type { Definition, Metaobject } from "./entries.ts";

type Shape = Pick<Metaobject, "type" | "status"> & { fields: { key: string; type: string }[] };

/** What an entry shows of a type that is not listed: its fields, with neither names nor rules. */
export function definitionFrom({ type, status, fields }: Shape): Definition {
  return {
    type,
    name: type,
    publishable: status !== null,
    fields: fields.map(({ key, type }) => ({ key, name: key, type, required: false, validations: [] })),
  };
}
