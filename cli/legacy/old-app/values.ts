// The old app's columns may be of any type, and hold what people typed. Each arrives here as text.
import { z } from "zod";

const UUID = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i;
const TIMESTAMP = /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d)(:\d\d(?:\.\d+)?)? ?(?:Z|UTC|([+-]\d\d):?(\d\d)?)?$/i;
/** As seconds, a larger number would be after the year 5000. */
const FIRST_MILLISECONDS = 1e11;

type Text = string | null | undefined;

/** One spelling of an id, so that a uuid or a number matches the same kept as text. Undefined if it is blank. */
export function asKey(text: Text): string | undefined {
  const key = text?.trim().replace(/^(\d+)\.0+$/, "$1");
  return (key && UUID.test(key) ? key.toLowerCase() : key) || undefined;
}

/** In ISO 8601, from a timestamp (in UTC unless it says otherwise), a date, or seconds or milliseconds since 1970. */
export function asTime(text: Text, timeOfDate = "00:00:00"): string | undefined {
  const typed = text?.trim() ?? "";
  if (/^\d{9,13}(\.\d+)?$/.test(typed)) {
    return new Date(Number(typed) * (Number(typed) < FIRST_MILLISECONDS ? 1000 : 1)).toISOString();
  }
  const [, date, minute, seconds = ":00", hours = "+00", minutes = "00"] =
    TIMESTAMP.exec(z.iso.date().safeParse(typed).success ? `${typed} ${timeOfDate}` : typed) ?? [];
  const time = z.iso.datetime({ offset: true }).safeParse(`${date}T${minute}${seconds}${hours}:${minutes}`).data;
  return time && !time.startsWith("0000") && Math.abs(Number(hours)) < 16 ? time : undefined;
}

/** Null never expires, and undefined cannot be read. A date is the licence's last day, as for `license set`. */
export function asExpiry(text: Text): string | null | undefined {
  const typed = text?.trim().toLowerCase() ?? "";
  if (["", "infinity", "never"].includes(typed)) return null;
  return typed === "-infinity" ? new Date(0).toISOString() : asTime(text, "23:59:59");
}

/** From an array, JSON, an array's literal, or names with commas, semicolons or spaces between them. */
export function asList(text: Text): string[] {
  const items = text?.replace(/\\[nrt]/g, " ").split(/[\s,;"'[\]{}\\]+/) ?? [];
  return items.filter((item) => item && !/^null$/i.test(item));
}

/** A bytea column's bytes, or a text column's own base64. */
export function asBase64(text: Text): string | undefined {
  const hex = /^\\x([0-9a-f]*)$/.exec(text ?? "")?.[1];
  return (hex === undefined ? text?.trim() : Buffer.from(hex, "hex").toString("base64")) || undefined;
}
