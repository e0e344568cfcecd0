import { normalizeDomain } from "../../../supabase/functions/_shared/api/domain-name.ts";
import type { StoreSummary } from "./store.ts";

/** Takes part of a name or of any of its domains, or a pasted address. */
export function matchesSearch(store: StoreSummary, search: string): boolean {
  const text = search.trim().toLowerCase();
  const part = text.replace(/^(https?:\/\/)?(admin\.shopify\.com\/store\/|www\.)?/, "").replace(/(?<=.)[:/?#].*/, "");
  // Domains are kept in punycode.
  const whole = normalizeDomain(text);
  return store.name.toLowerCase().includes(text) || store.domains.some((each) => each.includes(part) || each === whole);
}
