export interface InstallOutcome {
  connected: boolean;
  shop: string | undefined;
  reason: string | undefined;
}

const SHOP = /^[a-z0-9][a-z0-9-]{0,62}\.myshopify\.com$/;

/** What the OAuth callback put in the address. Anyone can write such a link, so no free text is taken from it. */
export function installOutcomeIn(search: URLSearchParams): InstallOutcome | undefined {
  const result = search.get("shopify");
  if (result !== "connected" && result !== "error") return undefined;
  return {
    connected: result === "connected",
    shop: SHOP.exec(search.get("shop") ?? "")?.[0],
    reason: search.get("reason") ?? undefined,
  };
}
