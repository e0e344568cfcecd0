import { nothing, rpc } from "../platform/database/rpc.ts";
import { type ShopIdentity, shopIdentity } from "../shopify/shop-identity.ts";
import type { Credentials } from "./credentials.ts";
import { shopifyClient } from "./shopify-client.ts";

/** Tries a store's token. If an uninstall went unnoticed, this marks the store and throws, as any use of it would. */
export async function checkConnection(credentials: Credentials): Promise<ShopIdentity> {
  const p_asked_at = new Date().toISOString();
  const shop = await shopifyClient(credentials)(shopIdentity);
  await rpc(
    "record_validation",
    {
      p_store_id: credentials.store_id,
      p_asked_at,
      p_shop_id: shop.id,
      p_scopes: shop.scopes,
      p_shop_name: shop.name,
      p_shop_email: shop.email,
      p_shop_domain: shop.shopDomain,
      p_primary_domain: shop.primaryDomain,
    },
    nothing,
  );
  return shop;
}
