const ADDRESS = /^[^\s\p{C}@<>(),;:"\\]+@[^\s\p{C}@<>(),;:"\\.]+(\.[^\s\p{C}@<>(),;:"\\.]+)+$/u;
const MAX_EMAIL_LENGTH = 254;

/** Trimmed and lower-case, as Auth keeps it. Takes `Name <address>` too. Undefined if the text is no address. */
export function normalizeEmail(input: string): string | undefined {
  const text = input.trim();
  const address = (/^[^<>]*<([^<>]+)>$/.exec(text)?.[1] ?? text).trim().toLowerCase();
  return address.length <= MAX_EMAIL_LENGTH && ADDRESS.test(address) ? address : undefined;
}
