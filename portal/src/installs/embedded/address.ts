/** What Shopify adds to the frame's address. App Bridge has read it by now, and one of them is a credential. */
const SHOPIFY_PARAMETERS =
  "appLoadId embedded hmac host id_token link_source locale protocol session shop timestamp".split(" ");

/** The address as our own links spell it. */
export function ownAddress({ pathname, search }: Pick<Location, "pathname" | "search">): string {
  const query = new URLSearchParams(search);
  const shop = query.get("shop");
  if (shop && !query.has("store")) query.set("store", shop);
  for (const name of SHOPIFY_PARAMETERS) query.delete(name);
  // A deep link's path is reported to replace that of the app's URL. Shopify does not say, so one added to it works too.
  const page = pathname.replace(/^(\/shopify(?=\/|$))+/, "").replace(/^\/?$/, "/dashboard");
  return `/shopify${page}${query.size > 0 ? `?${query}` : ""}`;
}
