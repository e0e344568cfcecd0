import { ApiError } from "../api/api-error.ts";
import type { Metaobject, MetaobjectChange } from "../api/content/entries.ts";
import { isSameValue } from "../api/content/same-value.ts";

const IN_DOUBT = "This change may have been made, and the entry has changed since. Start from what it is now.";

/** What a change asks for. Null is that there be no entry. */
export type Wanted = Omit<MetaobjectChange, "handle"> | null;

export function isStale(base: string | null | undefined, current: Metaobject | null): boolean {
  return base !== undefined && base !== (current?.revision ?? null);
}

/** The usual message says that nothing was written, which only a write that Shopify refused is sure of. */
export function conflict(current: Metaobject | null, mayHaveWritten: boolean, message: string = IN_DOUBT): ApiError {
  if (!mayHaveWritten) return new ApiError("CONTENT_CONFLICT", { details: { metaobject: current } });
  return new ApiError("CONTENT_CONFLICT", { message, details: { metaobject: current, may_have_written: true } });
}

export function fieldValue(entry: Pick<MetaobjectChange, "fields"> | null, key: string): string | null {
  return entry?.fields?.find((field) => field.key === key)?.value || null;
}

/** Whether all that a change asked for is in place. With `before`, also whether nothing else has changed since that. */
export function isResultOf(current: Metaobject | null, wanted: Wanted, before = current): boolean {
  if (!current || !wanted) return !current && !wanted;
  const isAskedFor = (key: string): boolean => wanted.fields?.some((field) => field.key === key) ?? false;
  return (
    (wanted.status ?? before?.status ?? (current.status && "DRAFT")) === current.status &&
    current.fields.every(({ key, type, value }) =>
      isSameValue(type, value ?? "", fieldValue(isAskedFor(key) ? wanted : before, key) ?? ""),
    )
  );
}
