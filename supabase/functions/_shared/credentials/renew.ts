import * as z from "zod";
import { ApiError, asApiError } from "../api/api-error.ts";
import { isReason } from "../api/reasons.ts";
import { rpc } from "../platform/database/rpc.ts";
import { waitForTurn } from "../platform/runtime/wait-for-turn.ts";
import { settings } from "../platform/settings/settings.ts";
import { GRANT_LIMITS, grantedScopes } from "../shopify/grants.ts";
import { type Credentials, optionalCredentials, requireUsable } from "./credentials.ts";
import { type RenewalCause, requestRenewal } from "./request-renewal.ts";
import { openTokens, sealGrant, type Tokens } from "./sealed-tokens.ts";

const LEASE_SECONDS = GRANT_LIMITS.totalMs / 1000 + 2;
/** Long enough to outlast a process that died holding the lease. */
const MAX_WAIT_MS = (LEASE_SECONDS + 3) * 1000;

const leaseAnswer = z.object({ lease_id: z.string().nullable(), credentials: optionalCredentials });

/** Credentials newer than `stale`. One process asks Shopify, while the others wait and share its outcome. */
export async function renew(stale: Credentials, cause: RenewalCause): Promise<Credentials> {
  const tokens = await openTokens(stale);
  let seen = stale;
  return await waitForTurn("renewal", MAX_WAIT_MS, async () => {
    const current = requireUsable(await tryRenewal(seen, tokens, cause));
    if (current.version !== stale.version) {
      // A repeated migration gives the first one's access token, which may have expired since.
      return current.expired && stale.token_kind === "non_expiring" ? await renew(current, "expiry") : current;
    }
    const reason = current.failed_at !== seen.failed_at && current.failure_reason;
    // A refused bulk migration says nothing about this caller's own cause.
    if (reason && reason !== "INVALID_SHOPIFY_CREDENTIALS" && isReason(reason)) throw new ApiError(reason);
    seen = current;
    return undefined;
  });
}

/** Renews if nobody else is doing so, and never waits. Resolves to the credentials as they then stand. */
export async function tryRenewal(stale: Credentials, tokens: Tokens, cause: RenewalCause): Promise<Credentials | null> {
  const row = { p_store_id: stale.store_id, p_version: stale.version };
  const { lease_id, credentials: current } = await rpc(
    "lease_credentials",
    {
      ...row,
      p_seconds: LEASE_SECONDS,
      p_migrating: stale.token_kind === "non_expiring",
      p_secret_id: settings.clientSecretId,
      p_seen_failure: stale.failed_at ?? undefined,
    },
    leaseAnswer,
  );
  if (!lease_id || !current) return current;

  const lease = { ...row, p_lease_id: lease_id };
  const issuedAt = new Date();
  const outcome = await requestRenewal(current, tokens, cause).catch(asApiError);
  if (outcome instanceof ApiError) {
    const latest = await rpc("release_credentials", { ...lease, p_reason: outcome.reason }, optionalCredentials);
    const isOvertaken = latest?.version !== stale.version;
    const isRefusal = outcome.reason === "SHOPIFY_CREDENTIALS_RECONNECT_REQUIRED";
    if (isOvertaken || isRefusal) return latest;
    throw outcome;
  }

  // If this is never saved, the next caller repeats the same request, which Shopify allows.
  const p_tokens = {
    ...(await sealGrant(stale.store_id, outcome.grant, issuedAt, outcome.spent)),
    client_id: settings.clientId,
    scopes: grantedScopes(outcome.grant),
  };
  return await rpc("replace_tokens", { ...lease, p_tokens }, optionalCredentials);
}
