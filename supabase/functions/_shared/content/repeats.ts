import type { Metaobject, MetaobjectChange } from "../api/content/entries.ts";

/** What a change asks for. Null is that there be no entry. */
export type Wanted = Omit<MetaobjectChange, "handle"> | null;

type Values = Pick<MetaobjectChange, "fields">;

/** Shopify stores these in a form of its own, so a value that was sent cannot be compared with one that it gives. */
const REWRITTEN_TYPE = /^(list\..*|date_time|dimension|volume|weight|rating|money|link|rich_text_field)$/;

export function fieldValue({ fields }: Values, key: string): string | null {
  return fields?.find((field) => field.key === key)?.value || null;
}

/** Whether all that a change asked for is in place, as it was sent or as an earlier `answer` to it gave it. */
export function holdsResult(current: Metaobject | null, wanted: Wanted, answer?: Values): boolean {
  if (!current || !wanted) return !current && !wanted;
  return (
    (wanted.status ?? current.status) === current.status &&
    (wanted.fields ?? []).every(({ key }) => fieldValue(current, key) === fieldValue(answer ?? wanted, key))
  );
}

/** The same, as far as can be told without an answer. */
export function mayHold(current: Metaobject | null, wanted: Wanted): boolean {
  const isComparable = ({ key }: { key: string }): boolean =>
    !current?.fields.some((field) => field.key === key && field.value && REWRITTEN_TYPE.test(field.type));
  return holdsResult(current, wanted && { ...wanted, fields: wanted.fields?.filter(isComparable) });
}
