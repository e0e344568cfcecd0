import { ApiError } from "../api/api-error.ts";
import { SettingError } from "../platform/settings/reader.ts";
import { settings } from "../platform/settings/settings.ts";
import type { TokenRefusal } from "../shopify/admin-api.ts";
import { type Grant, migrateGrant, refreshGrant } from "../shopify/grants.ts";
import type { Credentials } from "./credentials.ts";
import { rivalRefreshToken, type Tokens } from "./sealed-tokens.ts";

/** `bulk_migration` is the only cause that gives no reason to doubt the token. */
export type RenewalCause = TokenRefusal | "expiry" | "bulk_migration";

export interface Renewal {
  grant: Grant;
  spent?: string;
}

/** Asks Shopify for new tokens. Throws SHOPIFY_CREDENTIALS_RECONNECT_REQUIRED only when there can be none. */
export async function requestRenewal(current: Credentials, tokens: Tokens, cause: RenewalCause): Promise<Renewal> {
  const shop = current.shopify_domain;
  // Even if it was rejected: Shopify may still migrate it, or repeat a migration whose answer was lost.
  if (current.token_kind === "non_expiring") {
    const grant = await migrateGrant(shop, tokens.access);
    if (grant) return { grant };
    requireSameApp(current);
  } else if (tokens.refresh) {
    // A delayed copy of the last refresh can make Shopify replace the pair that we kept. The spent token still works then.
    for (const spent of [tokens.refresh, tokens.spent, await rivalRefreshToken(current)]) {
      const grant = spent && (await refreshGrant(shop, spent));
      if (grant) return { grant, spent };
    }
    requireSameApp(current);
  }

  if (cause !== "bulk_migration") throw new ApiError("SHOPIFY_CREDENTIALS_RECONNECT_REQUIRED");
  const message = "Shopify will not migrate this token. It is dead, or belongs to another app.";
  throw new ApiError("INVALID_SHOPIFY_CREDENTIALS", { message });
}

/** A refusal given to another app says nothing about the store. */
function requireSameApp({ client_id }: Credentials): void {
  if (client_id && client_id !== settings.clientId) {
    throw new SettingError("SHOPIFY_APP_CLIENT_ID", "names another app than the one that this store installed");
  }
}
