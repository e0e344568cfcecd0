const SAMPLE_LENGTH = 2000;
const INSTEAD = "Import takes the JSON file that Export makes.";

/** What to tell someone who chose a file that is no JSON at all. A parser would only point at its first letter. */
export function otherKindOfFile(text: string): string | undefined {
  const start = text.slice(0, SAMPLE_LENGTH).trimStart();
  // Office's files, new and old. The old ones begin with bytes that are no UTF-8.
  if (start.startsWith("PK\x03\x04") || start.startsWith("\uFFFD\uFFFD\x11")) {
    return `This file is not JSON text, but a spreadsheet, a document or a ZIP archive. ${INSTEAD}`;
  }
  if (start.startsWith("{\\rtf"))
    return "This file was saved as rich text. Save it as plain text, and choose it again.";
  // JSON with something before it, or without its first bracket, has a place to point at.
  const isJsonLike = /^\s*[{[]|(?<!")"version"\s*:/m.test(start.split(/[\r\n]/, 3).join("\n"));
  if (!isJsonLike && /[,;\t]/.test(start)) return `This looks like a CSV file, which cannot be imported. ${INSTEAD}`;
  return undefined;
}
