const PLAIN_WORD = /^[\p{L}\p{M}\p{N}]+$/u;

/** Shopify's search syntax for entries whose name or handle has each of these words. None of them is read as syntax. */
export function searchFor(text: string): string | undefined {
  const words = text.split(/[\s\p{Cc}\p{Cs}]+/u).filter(Boolean);
  return words.map((word) => `(display_name:${term(word)} OR handle:${term(word)})`).join(" AND ") || undefined;
}

/** Quotes rule out a prefix search, so a word that needs none goes without. In lower case, it is no connective. */
function term(word: string): string {
  return PLAIN_WORD.test(word) ? `${word.toLowerCase()}*` : `"${word.replace(/["\\]/g, "\\$&")}"`;
}
