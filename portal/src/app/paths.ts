import { isEmbedded } from "../backend/host.ts";

/** The same pages are under both. */
export const ROOT = isEmbedded ? "/shopify" : "/app";

type StorePage = "dashboard" | "content" | "team" | "integrations";

/** Links and calls name a store by `shopify_domain`. Its `domain` may fit two stores, or move to another shop. */
export function pagePath(page: StorePage, shopifyDomain?: string): string {
  return `${ROOT}/${page}${shopifyDomain ? `?${new URLSearchParams({ store: shopifyDomain })}` : ""}`;
}

/** A store's settings. */
export function storePath(shopifyDomain: string, section?: string): string {
  return `${ROOT}/stores/${encodeURIComponent(shopifyDomain)}${section ? `/${section}` : ""}`;
}
