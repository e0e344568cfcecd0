/** Where Shopify sends a merchant after consent. The app's registration and SHOPIFY_OAUTH_REDIRECT_URI both name it. */
export const CALLBACK_PATH = "/api/shopify/callback";

/** The embedded page is made for each request, so its script has a fixed name. What that imports is hashed as usual. */
export const EMBEDDED_SCRIPT = "embedded.js";

/** The store that an address names, by any of its domains. */
export function storeNamedIn(path: string, search: URLSearchParams): string | undefined {
  return /^\/\w+\/stores\/([^/]+)/.exec(path)?.[1] ?? (search.get("store") || undefined);
}
