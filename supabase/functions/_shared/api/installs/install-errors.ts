/** The values of `reason` in `/app/stores?shopify=error&reason=...`. */
export const INSTALL_ERRORS = [
  /** `shop` is not a myshopify name. */
  "INVALID_SHOP",
  /** The merchant declined on the consent page. */
  "INSTALL_CANCELLED",
  /** A parameter is missing or repeated. */
  "INVALID_CALLBACK",
  "INVALID_CALLBACK_HMAC",
  /** Its timestamp is too far from now. */
  "CALLBACK_EXPIRED",
  /** The state cookie is absent or differs: another browser, a slow install, or a reload. */
  "INVALID_OAUTH_STATE",
  /** Shopify refused the code, usually because it was used already. */
  "OAUTH_CODE_REJECTED",
  "INVALID_SHOPIFY_CREDENTIALS",
  "SHOPIFY_SCOPES_MISSING",
  "SHOP_ALREADY_CONNECTED",
  "SHOPIFY_THROTTLED",
  "SHOPIFY_UNAVAILABLE",
  "SHOPIFY_SHOP_UNAVAILABLE",
  "SERVICE_UNAVAILABLE",
] as const;

export type InstallError = (typeof INSTALL_ERRORS)[number];
