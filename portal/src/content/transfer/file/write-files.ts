import { typeKey } from "../../../../../supabase/functions/_shared/api/content/entry-key.ts";
import { FILE_VERSION, type FileEntry, MEGABYTE } from "./format.ts";

/** Under half of what an import takes, so that a file still fits after an editor has saved it as UTF-16. */
const MAX_PART_BYTES = 20 * MEGABYTE;
const SEPARATOR = ",\n";

/** One file, or several if one would be too large. Each can be imported on its own. */
export function writeFiles(type: string, entries: FileEntry[], maxBytes = MAX_PART_BYTES): Blob[] {
  const head = `{\n  "version": ${FILE_VERSION},\n  "type": ${JSON.stringify(typeKey(type))},\n  "entries": [\n`;
  const tail = "\n  ]\n}\n";
  const encoder = new TextEncoder();
  const files: Blob[] = [];
  let texts: string[] = [];
  let bytes = 0;

  function endFile(): void {
    files.push(new Blob([head, texts.join(SEPARATOR), tail], { type: "application/json" }));
    [texts, bytes] = [[], 0];
  }

  for (const entry of entries) {
    const text = entryText(entry);
    const size = encoder.encode(text).length + SEPARATOR.length;
    if (texts.length > 0 && head.length + bytes + size + tail.length > maxBytes) endFile();
    texts.push(text);
    bytes += size;
  }
  endFile();
  return files;
}

function entryText({ handle, status, fields }: FileEntry): string {
  const values = Object.fromEntries(fields.map(({ key, value }) => [key, value]));
  const text = JSON.stringify({ handle, status: status ?? undefined, fields: values }, null, 2);
  return `    ${text.replaceAll("\n", "\n    ")}`;
}
