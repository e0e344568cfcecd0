import { domainToUnicode } from "node:url";

/** What SQL looks a normalized domain up by. It cannot compute punycode, and legacy rows may hold either form. */
export function spellingsOf(domain: string): string[] {
  return domain.includes("xn--") ? [domain, domainToUnicode(domain)] : [domain];
}
