import { token } from "../api/fields.ts";
import type { CredentialsOutcome } from "../api/legacy.ts";
import { type CheckedGrant, verifyGrant } from "../credentials/verify-grant.ts";
import { logFailure } from "../platform/runtime/log.ts";
import { settings } from "../platform/settings/settings.ts";
import type { LegacyRows } from "./legacy-shop.ts";

export type LiveLegacyToken = CheckedGrant & { legacyChangedAt: string | null };

/** The newest of a shop's legacy tokens that Shopify still knows, or why there is none. */
export async function findLiveToken(
  shopDomain: string,
  rows: LegacyRows["tokens"],
): Promise<LiveLegacyToken | CredentialsOutcome> {
  let outcome: CredentialsOutcome = rows.length === 0 ? "missing" : "unreadable";
  for (const { ciphertext, iv, changed_at: legacyChangedAt } of rows) {
    const access_token = token.safeParse((await settings.keyRing.openLegacy(ciphertext, iv))?.text).data;
    if (!access_token) continue;

    const grant = { access_token };
    const checkedAt = new Date();
    const result = await verifyGrant(shopDomain, grant).catch((error) => {
      logFailure("legacy_token_check", error, { shop: shopDomain });
    });
    if (!result) return "unverified";
    // It is saved before it is migrated, so that a lost answer from the migration can be recovered.
    if (result === "must_migrate") return { grant, checkedAt, shop: undefined, legacyChangedAt };
    if (result !== "rejected") return { ...result, legacyChangedAt };
    outcome = "rejected";
  }
  return outcome;
}
