import { requireVerified, verifyGrant } from "../credentials/verify-grant.ts";
import type { Caller } from "../platform/http/caller.ts";
import { requireScopes } from "../shopify/scopes.ts";
import { getStore } from "../stores/get-store.ts";
import { type SavedStore, saveStore } from "../stores/save-store.ts";

/** Connects the owner's store with a custom app's token, which must be for the shop that the store already is. */
export async function pasteToken(
  caller: Caller,
  { domain, shopify_domain, access_token }: { domain: string; shopify_domain: string; access_token: string },
): Promise<SavedStore> {
  const { store_id, actor } = await getStore(caller, domain, "owner");
  const checked = requireVerified(await verifyGrant(shopify_domain, { access_token }));
  requireScopes(checked.shop.scopes);
  return await saveStore({
    id: store_id,
    source: "custom_app",
    shopDomain: shopify_domain,
    checked,
    actor,
    owner: { personId: actor.person_id, required: true },
  });
}
