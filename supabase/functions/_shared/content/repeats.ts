import type { Metaobject, MetaobjectChange } from "../api/content/entries.ts";

/** What a change asks for. Null is that there be no entry. */
export type Wanted = Omit<MetaobjectChange, "handle"> | null;

/** Shopify keeps these as they are sent. Others it may rewrite. */
const VERBATIM_TYPE = /^(json|(single|multi)_line_text_field)$/;
const NUMBER = /^-?\d+(\.\d+)?$/;
const TIME = /^\d{4}-\d\d-\d\dT[\d:.]+(Z|[+-][\d:]+)?$/;

export function fieldValue(entry: Pick<MetaobjectChange, "fields"> | null, key: string): string | null {
  return entry?.fields?.find((field) => field.key === key)?.value || null;
}

/** Whether all that a change asked for is in place. With `before`, also whether nothing else has changed since that. */
export function isResultOf(current: Metaobject | null, wanted: Wanted, before = current): boolean {
  if (!current || !wanted) return !current && !wanted;
  const isAskedFor = (key: string): boolean => wanted.fields?.some((field) => field.key === key) ?? false;
  return (
    (wanted.status ?? before?.status ?? (current.status && "DRAFT")) === current.status &&
    current.fields.every(({ key, type }) => {
      const [stored, expected] = [fieldValue(current, key), fieldValue(isAskedFor(key) ? wanted : before, key)];
      return stored === expected || (!VERBATIM_TYPE.test(type) && meaningOf(stored) === meaningOf(expected));
    })
  );
}

/** The same for a value as it is sent and as Shopify rewrites its numbers, times, units and order of keys. */
function meaningOf(value: string | null): string {
  try {
    return JSON.stringify(JSON.parse(value ?? "null", plainForm));
  } catch {
    return JSON.stringify(plainForm("", value));
  }
}

function plainForm(key: string, part: unknown): unknown {
  if (typeof part !== "string") return part && typeof part === "object" ? Object.entries(part).sort() : part;
  const time = TIME.exec(part);
  if (time) return Date.parse(time[1] ? part : `${part}Z`);
  return NUMBER.test(part) ? Number(part) : key === "unit" ? part.toUpperCase() : part;
}
