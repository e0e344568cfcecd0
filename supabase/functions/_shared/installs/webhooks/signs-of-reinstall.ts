import { ApiError, hasReason } from "../../api/api-error.ts";
import { checkConnection } from "../../credentials/check-connection.ts";
import { type Credentials, optionalCredentials } from "../../credentials/credentials.ts";
import { isUnreadable } from "../../credentials/sealed-tokens.ts";
import { findStore } from "../../legacy/find-store.ts";
import { findLiveToken } from "../../legacy/legacy-token.ts";
import { rpc } from "../../platform/database/rpc.ts";
import type { WebhookEvent } from "./apply-webhook.ts";

type Signs = Pick<WebhookEvent, "unreachableVersion" | "legacyTokenAt">;

/** A token found at a redaction means either a reinstall or a missed uninstall, and only Shopify knows which. */
export async function signsOfReinstall({ shopId, shopDomain }: WebhookEvent): Promise<Signs> {
  const args = { p_shop_id: shopId, p_shop_domains: shopDomain ? [shopDomain] : [] };
  const credentials = await rpc("get_shop_credentials", args, optionalCredentials);
  if (credentials && !credentials.needs_reconnect) return await tryCredentials(credentials);
  if (!shopId || !shopDomain) return {};

  const { legacy } = await findStore(shopId, [shopDomain]);
  const token = await findLiveToken(shopDomain, legacy?.tokens ?? []);
  return typeof token === "string" ? {} : { legacyTokenAt: token.legacyChangedAt ?? undefined };
}

/** Marks dead ones. An outage or a wrong setting throws, so that Shopify sends the webhook again. */
async function tryCredentials(credentials: Credentials): Promise<Signs> {
  try {
    await checkConnection(credentials);
    return {};
  } catch (error) {
    if (isUnreadable(error)) throw new ApiError("SERVICE_UNAVAILABLE", { cause: error });
    const cannotTell = ["SHOPIFY_SHOP_UNAVAILABLE", "SHOPIFY_CREDENTIALS_RECONNECT_REQUIRED"] as const;
    if (hasReason(error, ...cannotTell, "SHOPIFY_CREDENTIALS_NOT_FOUND"))
      return { unreachableVersion: credentials.version };
    throw error;
  }
}
