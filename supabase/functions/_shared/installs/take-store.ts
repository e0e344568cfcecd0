import * as z from "zod";
import { deliverSoon, dueConnections } from "../partners/deliver-soon.ts";
import { sha256Hex } from "../platform/crypto/digest.ts";
import { rpcAs } from "../platform/database/rpc.ts";
import type { Caller, StaffCaller } from "../platform/http/caller.ts";
import { inBackground } from "../platform/runtime/background.ts";
import { sendOwnerMails } from "./owner-mail/send-due.ts";
import { identifyStaff } from "./staff/identify-staff.ts";

/** What `internal.take_store` gives. */
const taken = z.object({ domain: z.string(), shopify_domain: z.string() });

type Taken = z.infer<typeof taken>;

export async function takeOver(caller: StaffCaller, p_keep_team: boolean): Promise<{ domain: string }> {
  // Afresh, since a seller may still be staff, and remembered as the account owner.
  await identifyStaff(caller);
  return announce(await rpcAs(caller, "take_over_store", { p_keep_team }, taken), p_keep_team);
}

export async function redeemClaim(
  caller: Caller,
  claimToken: string,
  p_keep_team: boolean | undefined,
): Promise<{ domain: string }> {
  const args = { p_token_hash: sha256Hex(claimToken), p_redeem: true, p_keep_team };
  return announce(await rpcAs(caller, "claim_store", args, taken), p_keep_team);
}

function announce({ domain, shopify_domain }: Taken, keepsTeam: boolean | undefined): { domain: string } {
  inBackground("owner_mail", sendOwnerMails(shopify_domain));
  if (keepsTeam === false) void deliverSoon(dueConnections(domain));
  return { domain };
}
