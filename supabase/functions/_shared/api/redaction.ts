const REDACTION_DELAY_MS = 48 * 60 * 60 * 1000;

/** When Shopify sends `shop/redact`, at the earliest, and so has us erase an uninstalled store's history. */
export function erasedFrom(uninstalledAt: string): Date {
  return new Date(Date.parse(uninstalledAt) + REDACTION_DELAY_MS);
}
