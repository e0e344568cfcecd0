import { compactJson, formatJson } from "../json-text.ts";
import { plainNumber } from "./number-text.ts";

const JSON_TYPES = ["json", "rich_text_field"];

export function holdsJson(type: string): boolean {
  return JSON_TYPES.includes(type);
}

/** A stored value, as its input shows it. */
export function textOf(type: string, value: string): string {
  if (type === "date_time") return localTime(value);
  // Every input turns CRLF into LF.
  const text = value.replace(/\r\n?/g, "\n");
  return holdsJson(type) && !isLaidOut(value) ? formatJson(text) : text;
}

/** What to store for an input's text. It is exactly `original`, unless the text means something else. */
export function storedValue(type: string, text: string, original: string): string {
  if (text === textOf(type, original)) return original;
  if (type === "date_time") return utcTime(text);
  if (type === "number_integer" || type === "number_decimal") return plainNumber(type, text);
  if (!holdsJson(type)) return text;
  const compact = compactJson(text.trim());
  if (compact === compactJson(original)) return original;
  // Our indentation would count towards Shopify's limit.
  return isLaidOut(original) && compact ? text : compact;
}

function isLaidOut(json: string): boolean {
  return /[\r\n]/.test(json.trim());
}

/** As `datetime-local` spells it: in the person's own time zone, and with seconds only if there are any. */
function localTime(value: string): string {
  const moment = new Date(value);
  if (Number.isNaN(moment.getTime())) return "";
  const shifted = new Date(moment.getTime() - moment.getTimezoneOffset() * 60_000);
  return shifted.toISOString().replace(/(:00)?\.\d+Z$/, "");
}

function utcTime(text: string): string {
  const moment = new Date(text);
  return Number.isNaN(moment.getTime()) ? text : moment.toISOString().replace(/\.\d+Z$/, "+00:00");
}
