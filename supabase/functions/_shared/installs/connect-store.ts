import { requireVerified, type VerifiedGrant, verifyGrant } from "../credentials/verify-grant.ts";
import { findStore } from "../legacy/find-store.ts";
import { readLegacyShop } from "../legacy/legacy-shop.ts";
import { type Grant, migrateGrant } from "../shopify/grants.ts";
import { requireScopes } from "../shopify/scopes.ts";
import { type SavedStore, type StoreToSave, saveStore, shopDomainsOf } from "../stores/save-store.ts";

export interface Install extends Pick<StoreToSave, "shopDomain" | "actor" | "domain" | "claimToken" | "ownerEmail"> {
  source: "oauth" | "session";
  grant: Grant;
}

/** Where every install ends: checks the token with Shopify, then finds and saves the store in two database calls. */
export async function connectStore({ grant, ...install }: Install): Promise<SavedStore> {
  return await saveInstall(install, await checkInstallGrant(install.shopDomain, grant));
}

export async function checkInstallGrant(shopDomain: string, grant: Grant): Promise<VerifiedGrant> {
  const checked = await verifyOrMigrate(shopDomain, grant);
  requireScopes(checked.shop.scopes);
  return checked;
}

export async function saveInstall(install: Omit<Install, "grant">, checked: VerifiedGrant): Promise<SavedStore> {
  const found = await findStore(checked.shop.id, shopDomainsOf({ ...install, checked }));
  const legacy = found.legacy ? readLegacyShop(found.legacy) : undefined;
  const email = legacy?.owner?.email ?? install.ownerEmail;
  return await saveStore({ ...install, id: found.store_id, checked, legacy, owner: email ? { email } : undefined });
}

async function verifyOrMigrate(shopDomain: string, grant: Grant): Promise<VerifiedGrant> {
  const result = await verifyGrant(shopDomain, grant);
  // A rejected one may have been migrated by an earlier try that died, and repeating the migration recovers its pair.
  const isRefusedOldToken = typeof result === "string" && !grant.refresh_token;
  const migrated = isRefusedOldToken && (await migrateGrant(shopDomain, grant.access_token));
  return requireVerified(migrated ? await verifyGrant(shopDomain, migrated) : result);
}
