import { typeKey } from "../../../../../supabase/functions/_shared/api/content/entry-key.ts";
import { suggestSlug } from "../../../teams/organizations/suggest-slug.ts";
import { decodeText } from "./decode-text.ts";
import { FILE_VERSION, type FileEntry, MAX_FILE_BYTES, MEGABYTE } from "./format.ts";
import { parseJson } from "./parse-json.ts";

const MAX_QUOTED_LENGTH = 80;
const MAX_HANDLE_LENGTH = 255;

/** The entries in a file of `type`. Rejects at its first mistake, in words for the person who chose it. */
export async function readFile(file: Blob, type: string): Promise<FileEntry[]> {
  if (file.size > MAX_FILE_BYTES) {
    throw new Error(`This file is larger than ${MAX_FILE_BYTES / MEGABYTE} MB. Split its entries over several files.`);
  }
  const text = decodeText(new Uint8Array(await file.arrayBuffer()));
  if (!text.trim()) throw new Error("This file is empty.");
  const entries = listedEntries(parseJson(text), type).map(readEntry);
  refuseDuplicates(entries);
  return entries;
}

function listedEntries(content: unknown, type: string): unknown[] {
  if (!isObject(content) || !("version" in content)) {
    throw new Error('This is not an export of content, which has a "version", a "type" and "entries".');
  }
  if (content.version !== FILE_VERSION) {
    throw new Error(`The file's "version" is ${quoted(content.version)}. Only the number ${FILE_VERSION} is known.`);
  }
  refuseOtherNames("The file", content, ["version", "type", "entries"]);
  const wanted = typeKey(type);
  if (typeof content.type !== "string") throw new Error(`The file needs a "type", which here is "${wanted}".`);
  if (typeKey(content.type.trim()) !== wanted) {
    throw new Error(`This file is for the type ${quoted(content.type)}, not "${wanted}". Open that type to import it.`);
  }
  if (!Array.isArray(content.entries)) throw new Error('The file needs "entries", as a list in [ ].');
  return content.entries;
}

function readEntry(entry: unknown, index: number): FileEntry {
  if (!isObject(entry)) throw new Error(`Entry ${index + 1} must be in { }, with a "handle" and "fields".`);
  const { handle, status = null, fields = {} } = entry;
  if (typeof handle !== "string" || !handle.trim()) {
    throw new Error(`Entry ${index + 1} needs a "handle", as text in double quotes.`);
  }
  const place = `Entry ${index + 1} (${quoted(handle)})`;
  refuseOtherNames(place, entry, ["handle", "status", "fields"]);
  if (status !== null && status !== "ACTIVE" && status !== "DRAFT") {
    throw new Error(`${place}: "status" must be "ACTIVE" or "DRAFT", not ${quoted(status)}.`);
  }
  if (!isObject(fields)) throw new Error(`${place}: "fields" must be like { "title": "Summer sale" }.`);
  return {
    handle: readHandle(place, handle),
    status,
    fields: Object.entries(fields).map(([key, value]) => {
      if (value === null || typeof value === "string") return { key, value };
      throw new Error(
        `${place}, field ${quoted(key)}: the value must be null, or text in double quotes. Numbers and JSON go in quotes too.`,
      );
    }),
  };
}

/** As the functions read one, and as Shopify takes it. */
function readHandle(place: string, written: string): string {
  const handle = written.trim().toLowerCase();
  if (handle.length > MAX_HANDLE_LENGTH)
    throw new Error(`${place}: a handle can have up to ${MAX_HANDLE_LENGTH} characters.`);
  const [other] = /[^\w-]/u.exec(handle) ?? [];
  if (!other) return handle;
  const named = /\s/.test(other) ? "a space" : /\p{C}/u.test(other) ? "an invisible character" : quoted(other);
  const example = quoted(suggestSlug(handle) || "summer-sale");
  throw new Error(`${place}: a handle cannot have ${named}. Use only a to z, digits, - and _, as in ${example}.`);
}

function refuseDuplicates(entries: FileEntry[]): void {
  const numbers = new Map<string, number>();
  for (const [index, { handle }] of entries.entries()) {
    const earlier = numbers.get(handle);
    if (earlier) {
      throw new Error(`Entries ${earlier} and ${index + 1} both have the handle ${quoted(handle)}, ignoring capitals.`);
    }
    numbers.set(handle, index + 1);
  }
}

/** A misspelt name would otherwise lose its values in silence. */
function refuseOtherNames(place: string, object: object, names: string[]): void {
  const other = Object.keys(object).find((name) => !names.includes(name));
  if (other === undefined) return;
  throw new Error(`${place} has ${quoted(other)}, but may have only ${names.map(quoted).join(", ")}.`);
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function quoted(value: unknown): string {
  const text = JSON.stringify(value);
  return text.length > MAX_QUOTED_LENGTH ? `${text.slice(0, MAX_QUOTED_LENGTH)}…` : text;
}
