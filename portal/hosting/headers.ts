/** Files under this path have their content's hash in their names. Every other path is a public file or the page. */
export const ASSETS_PATH = "/assets/";
export const ASSET_CACHE_CONTROL = "public, max-age=31536000, immutable";
export const PAGE_CACHE_CONTROL = "no-cache";

/** For the portal's page and files. Not for `/shopify`, which Shopify's admin shows in a frame. */
export function securityHeaders(supabaseUrl: string): Record<string, string> {
  return {
    "content-security-policy": [
      "default-src 'none'",
      "script-src 'self'",
      "style-src 'self'",
      // Partners' logos are data: URLs.
      "img-src 'self' data:",
      `connect-src 'self' ${new URL(supabaseUrl).origin}`,
      "form-action 'self'",
      "base-uri 'none'",
      "frame-ancestors 'none'",
      "require-trusted-types-for 'script'",
    ].join("; "),
    "cross-origin-opener-policy": "same-origin",
    "permissions-policy": "camera=(), geolocation=(), microphone=(), payment=()",
    // An invitation's address holds its token.
    "referrer-policy": "strict-origin",
    "strict-transport-security": "max-age=63072000",
    "x-content-type-options": "nosniff",
    "x-frame-options": "DENY",
  };
}
