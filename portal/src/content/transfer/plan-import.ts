import type { Definition, Metaobject } from "../../../../supabase/functions/_shared/api/content/entries.ts";
import { isSameValue } from "../../../../supabase/functions/_shared/api/content/same-value.ts";
import type { FileEntry } from "./file/format.ts";

export type StoredEntry = Pick<Metaobject, "handle" | "status" | "fields" | "revision">;

/** Only what differs from the store: its `status` is null unless that changes. */
export interface Write extends FileEntry {
  /** The revision that the preview saw, or null for a new entry. */
  baseRevision: string | null;
  /** Whether the entry is published afterwards. */
  isLive: boolean;
}

export interface Refusal {
  handle: string;
  reasons: string[];
}

export interface ImportPlan {
  writes: Write[];
  unchanged: string[];
  refused: Refusal[];
}

/** What it would take for the store's entries to hold what a file says. */
export function planImport(definition: Definition, entries: FileEntry[], stored: Map<string, StoredEntry>): ImportPlan {
  const plan: ImportPlan = { writes: [], unchanged: [], refused: [] };
  for (const entry of entries) {
    const { handle } = entry;
    const current = stored.get(handle);
    const write = writeFor(definition, entry, current);
    const isUnchanged = current && !write.status && write.fields.length === 0;
    const reasons = [...misfits(definition, entry), ...(isUnchanged ? [] : missingValues(definition, entry, current))];
    if (reasons.length > 0) plan.refused.push({ handle, reasons });
    else if (isUnchanged) plan.unchanged.push(handle);
    else plan.writes.push(write);
  }
  return plan;
}

function misfits(definition: Definition, { status, fields }: FileEntry): string[] {
  const reasons = fields
    .filter(({ key, value }) => value && !definition.fields.some((field) => field.key === key))
    .map(({ key }) => `${key}: This store's type has no such field.`);
  if (status === "DRAFT" && !definition.publishable) {
    reasons.push("It is a draft, but this store's type has no drafts, so it would be live.");
  }
  return reasons;
}

function missingValues(definition: Definition, entry: FileEntry, current: StoredEntry | undefined): string[] {
  const values = [...entry.fields, ...(current?.fields ?? [])];
  return definition.fields
    .filter(({ key, required }) => required && !values.find((field) => field.key === key)?.value)
    .map(({ name }) => `${name}: It is required, and would be empty.`);
}

function writeFor(definition: Definition, entry: FileEntry, current: StoredEntry | undefined): Write {
  const status = definition.publishable ? (entry.status ?? current?.status ?? "DRAFT") : null;
  const fields = entry.fields.filter(({ key, value }) => {
    const held = current?.fields.find((field) => field.key === key);
    return !isSameValue(held?.type ?? "", value ?? "", held?.value ?? "");
  });
  // A save must name a field or a status, even to create an empty entry.
  const isBlank = !current && !status && fields.length === 0;
  return {
    handle: entry.handle,
    status: status === current?.status ? null : status,
    fields: isBlank ? definition.fields.map(({ key }) => ({ key, value: null })) : fields,
    baseRevision: current?.revision ?? null,
    isLive: status !== "DRAFT",
  };
}
