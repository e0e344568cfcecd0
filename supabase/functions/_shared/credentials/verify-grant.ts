import { ApiError } from "../api/api-error.ts";
import { queryAdmin, type TokenRefusal } from "../shopify/admin-api.ts";
import type { Grant } from "../shopify/grants.ts";
import { type ShopIdentity, shopIdentity } from "../shopify/shop-identity.ts";

export interface CheckedGrant {
  grant: Grant;
  /** Taken before Shopify was asked. An uninstall from before then cannot have ended this token. */
  checkedAt: Date;
  /** Undefined if Shopify knows the token, but will say no more until it is migrated. */
  shop: ShopIdentity | undefined;
}

export type VerifiedGrant = CheckedGrant & { shop: ShopIdentity };

export async function verifyGrant(shopDomain: string, grant: Grant): Promise<VerifiedGrant | TokenRefusal> {
  const checkedAt = new Date();
  const result = await queryAdmin(shopDomain, grant.access_token, shopIdentity);
  return result.refusal ? result.refusal : { grant, checkedAt, shop: result.data };
}

export function requireVerified(result: VerifiedGrant | TokenRefusal): VerifiedGrant {
  if (typeof result !== "string") return result;
  const message = "Shopify no longer accepts non-expiring tokens from public apps. Install the app on Shopify instead.";
  throw new ApiError("INVALID_SHOPIFY_CREDENTIALS", result === "must_migrate" ? { message } : {});
}
