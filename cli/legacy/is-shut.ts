import { hasReason } from "../../supabase/functions/_shared/api/api-error.ts";
import { verifyGrant } from "../../supabase/functions/_shared/credentials/verify-grant.ts";
import type { LegacyRows } from "../../supabase/functions/_shared/legacy/legacy-shop.ts";
import { settings } from "../../supabase/functions/_shared/platform/settings/settings.ts";

/** Whether Shopify says that the shop is closed, frozen or locked, which asking again will not change. */
export async function isShut(shop: string, tokens: LegacyRows["tokens"]): Promise<boolean> {
  for (const { ciphertext, iv } of tokens) {
    const opened = await settings.keyRing.openLegacy(ciphertext, iv);
    if (!opened) continue;
    const answer = await verifyGrant(shop, { access_token: opened.text.trim() }).catch((error: unknown) => error);
    return hasReason(answer, "SHOPIFY_SHOP_UNAVAILABLE");
  }
  return false;
}
