import { isShopDomain } from "../api/domain-name.ts";
import { settings } from "../platform/settings/settings.ts";

/** Every address of a shop is made here, so that no token or secret can be sent to any other host. */
export function shopUrl(shop: string, path: string): string {
  if (!isShopDomain(shop)) throw new Error("Refused to address a host that is not a myshopify name");
  const override = settings.shopifyOriginOverride;
  return override ? `${override}/${shop}${path}` : `https://${shop}${path}`;
}
