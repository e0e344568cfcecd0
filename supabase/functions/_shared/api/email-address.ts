import { MAX_TYPED_LENGTH, tidy } from "./domain-name.ts";

const ADDRESS = /^[^\s\p{C}@<>(),;:"\\]+@[^\s\p{C}@<>(),;:"\\.]+(\.[^\s\p{C}@<>(),;:"\\.]+)+$/u;
const MAX_EMAIL_LENGTH = 254;

/**
 * Lower-case, as Auth keeps it, and without a name, `mailto:` or a separator after it. Undefined if the text is not one
 * address. `internal.clean_email` does the same for legacy rows in SQL.
 */
export function normalizeEmail(input: string): string | undefined {
  if (input.length > MAX_TYPED_LENGTH) return undefined;
  const text = tidy(input).replace(/^mailto:|[\s,;]+$/gi, "");
  const address = (/^[^<>]*<([^<>]+)>$/.exec(text)?.[1] ?? text).trim().toLowerCase();
  return address.length <= MAX_EMAIL_LENGTH && ADDRESS.test(address) ? address : undefined;
}
