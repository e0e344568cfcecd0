import type { ReactNode } from "react";

const DAY = new Intl.DateTimeFormat(undefined, { dateStyle: "medium" });
const MOMENT = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

/** An ISO timestamp, in the reader's own time zone and format. */
export function Timestamp({ value, dateOnly }: { value: string; dateOnly?: boolean }): ReactNode {
  return <time dateTime={value}>{(dateOnly ? DAY : MOMENT).format(new Date(value))}</time>;
}
