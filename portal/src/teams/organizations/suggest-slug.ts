const MAX_SLUG_LENGTH = 60;

/** "Åsa's Café & Co" gives "asas-cafe-co". A name with no Latin letter or digit gives nothing. */
export function suggestSlug(name: string): string {
  return name
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[\p{M}'’]/gu, "")
    .replace(/[^a-z0-9]+/g, "-")
    .replace(/^-/, "")
    .slice(0, MAX_SLUG_LENGTH)
    .replace(/-$/, "");
}
