import { readFile } from "node:fs/promises";
import { UsageError } from "../errors.ts";

const QUOTES: Record<string, string> = { '"': '"', "'": "'", "`": "`", "“": "”", "‘": "’" };
const ASSIGNMENT = /^(?:export\s+)?([A-Za-z_]\w*)\s*=(.*)$/;
const INVISIBLE = /[\u200b\u2060\ufeff]/g;
/** What DOS tools leave at the end of a file. */
const END_OF_FILE_MARK = "\u001a";

export async function readEnvFile(path: string): Promise<Record<string, string>> {
  const bytes = await readFile(path).catch(({ code }: NodeJS.ErrnoException) => {
    throw new UsageError(code === "ENOENT" ? `There is no file ${path}.` : `${path} cannot be read (${code}).`);
  });
  return parseEnvFile(bytes, path);
}

/**
 * Values are taken as they stand, with no escapes or expansion. Node's own parser is not used because it skips lines
 * that it cannot read and cuts a password short at `#`. Errors give a line's number, and never its text.
 */
export function parseEnvFile(bytes: Uint8Array, fileName: string): Record<string, string> {
  const lines = decode(bytes)
    .replace(INVISIBLE, "")
    .replace(END_OF_FILE_MARK, "")
    .split(/\r*\n|\r/);
  const values = new Map<string, string>();
  for (const [index, text] of lines.entries()) {
    const line = text.trim();
    if (line === "" || line.startsWith("#")) continue;
    const place = `${fileName}, line ${index + 1}`;
    const [, name, rest] = ASSIGNMENT.exec(line) ?? [];
    if (name === undefined || rest === undefined) throw new UsageError(`${place}: expected NAME=value.`);
    const value = readValue(rest);
    if (value === undefined) throw new UsageError(`${place}: the quotes around ${name} must close at the line's end.`);
    // Guessing at a code page could change a secret without a word.
    if (value.includes("\ufffd")) throw new UsageError(`${place}: ${name} is not valid UTF-8. Save the file as UTF-8.`);
    const earlier = values.get(name);
    if (earlier && value && earlier !== value) throw new UsageError(`${place}: ${name} already has another value.`);
    values.set(name, value || earlier || "");
  }
  return Object.fromEntries(values);
}

function readValue(text: string): string | undefined {
  const value = text.trim();
  const close = QUOTES[value.charAt(0)];
  if (!close) return text.replace(/\s#.*$/, "").trim();
  const quoted = new RegExp(`^.(.*?)${close}\\s*(#.*)?$`).exec(value)?.[1];
  return close === '"' ? quoted?.replaceAll('\\"', '"') : quoted;
}

/** A settings file starts with ASCII, so a zero byte gives away UTF-16 that has no byte-order mark. */
function decode(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || second === 0) return new TextDecoder("utf-16le").decode(bytes);
  if ((first === 0xfe && second === 0xff) || first === 0) return new TextDecoder("utf-16be").decode(bytes);
  return new TextDecoder().decode(bytes);
}
