import * as z from "zod";
import { hasReason } from "../../api/api-error.ts";
import { mintKey } from "../../api-keys/mint-key.ts";
import { checkConnection } from "../../credentials/check-connection.ts";
import type { Credentials } from "../../credentials/credentials.ts";
import { renew } from "../../credentials/renew.ts";
import { isUnreadable } from "../../credentials/sealed-tokens.ts";
import { rpc, rpcAs } from "../../platform/database/rpc.ts";
import type { StaffCaller } from "../../platform/http/caller.ts";
import { logFailure } from "../../platform/runtime/log.ts";
import { settings } from "../../platform/settings/settings.ts";
import { asKnownStaff } from "../staff/identify-staff.ts";
import { provisionStore } from "./provision-store.ts";
import { type Session, session } from "./session.ts";

const FIRST_KEY_NAME = "First key";

/** Finds out who the person is, and then connects their store unless its token works. */
export function openSession(caller: StaffCaller): Promise<Session> {
  return asKnownStaff(caller, async () => {
    const current = await rpcAs(caller, "get_session", {}, session.nullable());
    if (!current?.credentials || (await isDead(current.credentials))) {
      await provisionStore(caller, { p_dead_version: current?.credentials?.version });
    }
    // Either way Shopify has been asked about the shop, whose domain or owner may have changed.
    return await rpcAs(caller, "get_session", {}, session);
  });
}

/** The API key that a first install owes the shop's account owner, if this is them. */
export async function takeFirstKey({ identity: p_staff }: StaffCaller): Promise<string | undefined> {
  const key = mintKey(FIRST_KEY_NAME, "read_write");
  return (await rpc("take_first_key", { p_staff, p_key: key.row }, z.boolean())) ? key.text : undefined;
}

/**
 * An uninstall's webhook may be late or lost, so only using the token tells. An outage proves nothing about it.
 * One that works is migrated, if the operator allows that.
 */
async function isDead(credentials: Credentials): Promise<boolean> {
  try {
    await checkConnection(credentials);
    if (credentials.token_kind === "non_expiring" && settings.migrateTokens) await renew(credentials, "bulk_migration");
  } catch (error) {
    const isRefused = hasReason(error, "SHOPIFY_CREDENTIALS_RECONNECT_REQUIRED", "SHOPIFY_CREDENTIALS_NOT_FOUND");
    // Our key may only be set wrongly, and an exchange would retire the token that the right one opens.
    if (isRefused && !isUnreadable(error)) return true;
    logFailure("session_check", error, { shop: credentials.shopify_domain });
  }
  return false;
}
