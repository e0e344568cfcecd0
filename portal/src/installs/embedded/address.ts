/** What Shopify adds to the frame's address. App Bridge has read it by now, and one of them is a credential. */
const SHOPIFY_PARAMETERS = ["embedded", "hmac", "host", "id_token", "locale", "session", "shop", "timestamp"];

/** The address as our own links spell it. */
export function ownAddress({ pathname, search }: Pick<Location, "pathname" | "search">): string {
  const query = new URLSearchParams(search);
  const shop = query.get("shop");
  if (shop && !query.has("store")) query.set("store", shop);
  for (const name of SHOPIFY_PARAMETERS) query.delete(name);
  // Shopify leaves open whether a deep link's path replaces that of the app's URL or is added to it. This takes both.
  const page = pathname.replace(/^(\/shopify(?=\/|$))+/, "").replace(/^\/?$/, "/dashboard");
  return `/shopify${page}${query.size > 0 ? `?${query}` : ""}`;
}
