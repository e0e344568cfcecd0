import * as z from "zod";
import type { VerifiedGrant } from "../../credentials/verify-grant.ts";
import { nothing, rpc } from "../../platform/database/rpc.ts";
import type { StaffCaller } from "../../platform/http/caller.ts";
import { logFailure } from "../../platform/runtime/log.ts";
import { waitForTurn } from "../../platform/runtime/wait-for-turn.ts";
import { settings } from "../../platform/settings/settings.ts";
import { exchangeIdToken, GRANT_LIMITS } from "../../shopify/grants.ts";
import { checkInstallGrant, saveInstall } from "../connect-store.ts";
import { idTokenRefused } from "../staff/staff-caller.ts";

/** It need only outlast the exchange: of two grants got one after the other, `save_store` keeps the later. */
const LEASE_SECONDS = GRANT_LIMITS.totalMs / 1000 + 2;
/** Long enough to outlast a process that died holding the lease, and then its successor. */
const MAX_WAIT_MS = 2 * LEASE_SECONDS * 1000;

const turn = z.union([z.object({ session: z.object({}) }), z.object({ lease_id: z.string().nullable() })]);

/** Connects the caller's shop, if `lease_install` finds that it needs that. One request does, while the others wait. */
export async function provisionStore(
  caller: StaffCaller,
  options: { p_dead_version?: string | undefined; p_for_editor?: boolean },
): Promise<void> {
  const { identity: p_staff } = caller;
  const p_lease_id = await waitForTurn("install", MAX_WAIT_MS, async () => {
    const answer = await rpc("lease_install", { p_staff, p_seconds: LEASE_SECONDS, ...options }, turn);
    return "session" in answer ? null : (answer.lease_id ?? undefined);
  });
  if (!p_lease_id) return;
  try {
    await saveOwnGrant(caller, await fetchOwnGrant(caller));
  } finally {
    // After a failure, the next request tries with its own token, without waiting for the lease to lapse.
    await rpc("release_install", { p_shopify_domain: p_staff.shopify_domain, p_lease_id }, nothing).catch((error) =>
      logFailure("release_install", error, { shop: p_staff.shopify_domain }),
    );
  }
}

/** The app's own offline token for the caller's shop, which Shopify has just accepted. */
export async function fetchOwnGrant({
  identity: { shopify_domain: shopDomain },
  idToken,
}: StaffCaller): Promise<VerifiedGrant> {
  // Read first: without a key to seal the new tokens with, the exchange would only retire the old ones.
  const { keyRing: _ } = settings;
  const grant = await exchangeIdToken(shopDomain, idToken, "offline");
  if (!grant) throw idTokenRefused();
  return await checkInstallGrant(shopDomain, grant);
}

export async function saveOwnGrant({ identity }: StaffCaller, checked: VerifiedGrant): Promise<void> {
  await saveInstall({ source: "session", actor: { kind: "shopify" }, shopDomain: identity.shopify_domain }, checked);
}
