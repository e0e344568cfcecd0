import { entryKey, type Handle, type MetaobjectEntry, type Status } from "../state/model.ts";
import { type MetaobjectDefinition, titleize } from "./definitions.ts";
import { findDefinition, type Viewer } from "./viewer.ts";

/** An entry as the APIs answer it. */
export interface Metaobject extends Omit<MetaobjectEntry, "values" | "status"> {
  displayName: string;
  capabilities: { publishable: { status: Status } | null };
  fields: { key: string; type: string; value: string | null }[];
}

export function present(
  definition: MetaobjectDefinition,
  { values, status, ...identity }: MetaobjectEntry,
): Metaobject {
  const storedAt = (key?: string): string | null => values.find((stored) => stored.key === key)?.value ?? null;
  return {
    ...identity,
    displayName: storedAt(definition.displayNameKey) ?? titleize(identity.handle),
    capabilities: { publishable: definition.publishable ? { status } : null },
    fields: definition.fields.map(({ key, type }) => ({ key, type, value: storedAt(key) })),
  };
}

export function readMetaobject(viewer: Viewer, { type, handle }: Handle): Metaobject | null {
  const definition = findDefinition(viewer, type);
  const entry = definition && viewer.shop.entries[entryKey({ type: definition.type, handle })];
  return entry ? present(definition, entry) : null;
}

export function numericId({ id }: { id: string }): number {
  return Number(id.slice(id.lastIndexOf("/") + 1));
}
