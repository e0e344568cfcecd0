import { domainToASCII } from "node:url";
import { hasReason } from "../api/api-error.ts";
import type { SkippedStore, SyncedStore } from "../api/legacy.ts";
import { checkConnection } from "../credentials/check-connection.ts";
import { logFailure } from "../platform/runtime/log.ts";
import { SettingError } from "../platform/settings/reader.ts";
import { saveStore } from "../stores/save-store.ts";
import { type LegacyRows, readLegacyShop } from "./legacy-shop.ts";
import { findLiveToken } from "./legacy-token.ts";

const GRANT_OUTCOMES = { saved: "imported", kept: "kept", outdated: "outdated" } as const;

/**
 * Imports one legacy shop with its aliases, team and token: for `user`, who must be its owner, or else for an operator.
 * It throws only for a wrong setting, which would fail every other shop too.
 */
export async function importShop(
  rows: LegacyRows,
  user?: { id: string; email: string; addresses: string[] },
): Promise<SyncedStore | SkippedStore> {
  const legacy = readLegacyShop(rows);
  const shopDomain = rows.shopify_domain;
  if (!shopDomain) return skip(rows, "NO_SHOPIFY_DOMAIN");
  if (user && !isAmong(legacy.owner?.email, user.addresses)) return skip(rows, "OWNED_BY_ANOTHER");

  try {
    const token = rows.connected ? "kept" : await findLiveToken(shopDomain, rows.tokens);
    const checked = typeof token === "string" ? undefined : token;
    const saved = await saveStore({
      id: rows.store_id,
      source: "legacy",
      shopDomain,
      legacy,
      checked,
      actor: user ? { kind: "user", name: user.email } : { kind: "operator" },
      owner: legacy.owner && { email: legacy.owner.email, userId: user?.id, required: true },
    });
    if (saved.grant === "saved" && saved.credentials && !checked?.shop) {
      // Using the token migrates it. If that fails, its next use does.
      await checkConnection(saved.credentials).catch((error) => logFailure("migration", error, { shop: shopDomain }));
    }
    return {
      domain: saved.domain,
      shopify_domain: saved.shopify_domain,
      source: legacy.owner?.source ?? "shops",
      credentials: typeof token === "string" ? token : GRANT_OUTCOMES[saved.grant ?? "kept"],
    };
  } catch (error) {
    if (error instanceof SettingError) throw error;
    if (hasReason(error, "SHOP_ALREADY_CONNECTED")) return skip(rows, "OWNED_BY_ANOTHER");
    logFailure("legacy_import", error, { shop: shopDomain });
    return skip(rows, "IMPORT_FAILED");
  }
}

export function skip(rows: LegacyRows, reason: SkippedStore["reason"]): SkippedStore {
  return { domain: skippedName(rows), reason };
}

export function skippedName(rows: LegacyRows): string {
  const { domains, name } = readLegacyShop(rows);
  return domains[0] ?? rows.shopify_domain ?? name ?? `legacy shop ${rows.shops[0]?.id}`;
}

/** As `internal.address_of` compares them. */
function isAmong(legacy: string | undefined, own: string[]): boolean {
  const inAscii = (email: string): string => email.replace(/[^@]*$/, (domain) => domainToASCII(domain));
  return legacy !== undefined && own.map(inAscii).includes(inAscii(legacy));
}
