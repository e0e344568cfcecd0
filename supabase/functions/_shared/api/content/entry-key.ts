/** One spelling for all of a type's. Shopify answers `$app:page` as `app--<the app's id>--page`. */
export function typeKey(type: string): string {
  return type.toLowerCase().replace(/^app--\d+--/, "$$app:");
}

/** One spelling for all of an entry's. */
export function entryKey({ type, handle }: { type: string; handle: string }): string {
  return `${typeKey(type)}/${handle.toLowerCase()}`;
}
