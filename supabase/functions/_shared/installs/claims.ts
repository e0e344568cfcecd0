import type { z } from "zod";
import { storeClaimGet } from "../api/installs/connect.ts";
import { hmacSha256, sha256Hex } from "../platform/crypto/digest.ts";
import { rpcAs } from "../platform/database/rpc.ts";
import type { Caller } from "../platform/http/caller.ts";
import { settings } from "../platform/settings/settings.ts";

/** Derived rather than random, so that finalizing the same install twice gives one claim. */
export function claimTokenFor(accessToken: string): string {
  return hmacSha256(settings.finalizeSecret, `claim ${accessToken}`).toString("hex");
}

export function previewClaim(caller: Caller, claimToken: string): Promise<z.infer<typeof storeClaimGet.answer>> {
  return rpcAs(caller, "claim_store", { p_token_hash: sha256Hex(claimToken), p_redeem: false }, storeClaimGet.answer);
}
