import { placeIn } from "../../text-place.ts";
import { otherKindOfFile } from "./other-kinds.ts";

/** A file's text, without its byte-order mark. */
export function decodeText(bytes: Uint8Array): string {
  const encoding = encodingOf(bytes);
  const advice = "Save it as UTF-8, and choose it again.";
  const text = new TextDecoder(encoding).decode(bytes);
  // First, or a CSV file would be sent back for its encoding.
  const otherKind = otherKindOfFile(text);
  if (otherKind) throw new Error(otherKind);
  if (text.includes("\0")) throw new Error(`This file is not JSON text in UTF-8 or UTF-16. ${advice}`);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const place = placeIn(text, text.indexOf("\uFFFD"));
    throw new Error(`${place}: the file has a character that is not valid ${encoding}. ${advice}`);
  }
}

/** JSON begins with an ASCII character, so UTF-16 without a mark shows itself by a zero byte. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xfe && second === 0xff) || first === 0) return "UTF-16BE";
  if ((first === 0xff && second === 0xfe) || second === 0) return "UTF-16LE";
  return "UTF-8";
}
