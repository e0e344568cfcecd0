import { ApiError } from "../../api/api-error.ts";

export const MAX_BODY_BYTES = 4 * 1024 * 1024;
const MAX_DEPTH = 32;
/** Parsed, 4 MiB of tiny values would take a hundred times that much memory. */
const MAX_VALUES = 20_000;

const [QUOTE, BACKSLASH, COMMA, OPEN_OBJECT, CLOSE_OBJECT, OPEN_ARRAY, CLOSE_ARRAY] = new TextEncoder().encode(
  '"\\,{}[]',
);

/** Stops reading as soon as the limit is passed, even if the body has no stated length or is compressed. */
export async function readBytes(source: Request | Response, maxBytes: number = MAX_BODY_BYTES): Promise<Uint8Array> {
  const length = Number(source.headers.get("content-length"));
  if (length > maxBytes) throw new ApiError("PAYLOAD_TOO_LARGE");
  // HTTP ends such a body at its length, and reading it whole costs far less than a stream does.
  if (length > 0 && !source.headers.has("transfer-encoding") && source instanceof Request) {
    return new Uint8Array(await source.arrayBuffer());
  }

  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of source.body?.values({ preventCancel: true }) ?? []) {
    size += chunk.length;
    if (size > maxBytes) throw new ApiError("PAYLOAD_TOO_LARGE");
    chunks.push(chunk);
  }
  const bytes = new Uint8Array(size);
  let offset = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, offset);
    offset += chunk.length;
  }
  return bytes;
}

/** An empty body is an empty object. With `exactIntegers`, one too large for a number arrives as its digits. */
export function parseJson(bytes: Uint8Array, exactIntegers = false): unknown {
  refuseIfTooComplex(bytes);
  try {
    const text = new TextDecoder("utf-8", { fatal: true }).decode(bytes);
    return text.trim() === "" ? {} : JSON.parse(text, exactIntegers ? keepDigits : undefined);
  } catch {
    // The parser's message would quote the body, which may hold a token.
    throw new ApiError("INVALID_JSON");
  }
}

function keepDigits(_key: string, value: unknown, context?: { source?: string }): unknown {
  return Number.isInteger(value) && !Number.isSafeInteger(value) ? context?.source : value;
}

function refuseIfTooComplex(bytes: Uint8Array): void {
  let depth = 0;
  let values = 0;
  let inString = false;
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte === QUOTE) inString = !inString;
    else if (inString) at += byte === BACKSLASH ? 1 : 0;
    else if (byte === CLOSE_OBJECT || byte === CLOSE_ARRAY) depth--;
    else if ((byte === OPEN_OBJECT || byte === OPEN_ARRAY) && ++depth > MAX_DEPTH) {
      throw new ApiError("PAYLOAD_TOO_LARGE", { message: `The body is nested more than ${MAX_DEPTH} levels deep.` });
    } else if (byte === COMMA && ++values > MAX_VALUES) {
      throw new ApiError("PAYLOAD_TOO_LARGE", { message: `The body holds more than ${MAX_VALUES} values.` });
    }
  }
}
