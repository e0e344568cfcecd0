/** Letters and digits, with any punctuation between them that Shopify's syntax gives no meaning. */
const WORD = /[\p{L}\p{M}\p{N}]+(?:[-_.'’&][\p{L}\p{M}\p{N}]+)*/gu;
const PART = /[\p{L}\p{M}\p{N}]+/gu;

/** Shopify's search syntax for entries whose name or handle has each of these words. None of them is read as syntax. */
export function searchFor(text: string): string | undefined {
  // In lower case, a word is no connective.
  const words = text.toLowerCase().match(WORD);
  if (words) return words.map(wordBeginning).join(" AND ");
  const symbols = text.replace(/[\s\p{Cc}\p{Cs}]+/gu, " ").trim();
  return symbols ? `display_name:"${symbols.replace(/["\\]/g, "\\$&")}"` : undefined;
}

/** Shopify does not say whether its index splits `t-shirt`, so both readings are asked for. Quotes would rule out a prefix. */
function wordBeginning(word: string): string {
  const parts = word.match(PART) ?? [];
  const split = parts.length > 1 ? ` OR (${parts.map((part) => `display_name:${part}*`).join(" AND ")})` : "";
  return `(display_name:${word}* OR handle:${word}*${split})`;
}
