import { z } from "zod";
import { ApiError } from "../api/api-error.ts";
import { mintKey } from "../api-keys/mint-key.ts";
import type { StaffCaller } from "../auth/caller.ts";
import { idTokenRefused } from "../auth/staff.ts";
import { nothing, rpc } from "../database/rpc.ts";
import { pause } from "../runtime/deadline.ts";
import { logFailure } from "../runtime/log.ts";
import { settings } from "../settings/settings.ts";
import { exchangeIdToken, GRANT_LIMITS } from "../shopify/grants.ts";
import { connectStore } from "../stores/connect-store.ts";
import { type Session, session } from "./session.ts";

/** It need only outlast the exchange: of two grants got one after the other, `save_store` keeps the later. */
const LEASE_SECONDS = GRANT_LIMITS.totalMs / 1000 + 2;
/** Long enough to outlast a process that died holding the lease, and then its successor. */
const MAX_WAIT_MS = 2 * LEASE_SECONDS * 1000;
const FIRST_POLL_MS = 50;
const MAX_POLL_MS = 500;
const FIRST_KEY_NAME = "First key";

const turn = z.union([z.object({ session }), z.object({ lease_id: z.string().nullable() })]);
const finished = z.object({ session, has_new_key: z.boolean() });

/** Connects the caller's shop. One request exchanges its ID token, while the others wait for it. */
export async function provisionStore(caller: StaffCaller, deadVersion: string | undefined): Promise<Session> {
  const args = { p_staff: caller.identity, p_seconds: LEASE_SECONDS, p_dead_version: deadVersion };
  const giveUpAt = Date.now() + MAX_WAIT_MS;
  for (let pollMs = FIRST_POLL_MS; Date.now() < giveUpAt; pollMs = Math.min(pollMs * 2, MAX_POLL_MS)) {
    const answer = await rpc("lease_install", args, turn);
    if ("session" in answer) return answer.session;
    if (answer.lease_id) return await install(caller, answer.lease_id);
    await pause(pollMs);
  }
  throw new ApiError("SHOPIFY_UNAVAILABLE", { cause: "Other requests held the install for too long" });
}

async function install(caller: StaffCaller, p_lease_id: string): Promise<Session> {
  const { identity: p_staff } = caller;
  try {
    await connect(caller);
  } catch (error) {
    // The next request then tries with its own token, without waiting for the lease to lapse.
    await rpc("release_install", { p_shopify_domain: p_staff.shopify_domain, p_lease_id }, nothing).catch((failure) =>
      logFailure("release_install", failure, { shop: p_staff.shopify_domain }),
    );
    throw error;
  }
  const key = mintKey(FIRST_KEY_NAME, "read_write");
  const answer = await rpc("finish_install", { p_staff, p_lease_id, p_key: key.row }, finished);
  return { ...answer.session, api_key: answer.has_new_key ? key.text : undefined };
}

async function connect({ identity: { shopify_domain: shopDomain }, idToken }: StaffCaller): Promise<void> {
  // Read first: without a key to seal the new tokens with, the exchange would only retire the old ones.
  const { keyRing: _ } = settings;
  const grant = await exchangeIdToken(shopDomain, idToken, "offline");
  if (!grant) throw idTokenRefused();
  await connectStore({ source: "session", actor: { kind: "shopify" }, shopDomain, grant });
}
