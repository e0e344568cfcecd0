import { z } from "zod";
import { deliverSoon, dueConnections } from "../partners/deliver-soon.ts";
import { sha256Hex } from "../platform/crypto/digest.ts";
import { rpcAs } from "../platform/database/rpc.ts";
import type { Caller, StaffCaller } from "../platform/http/caller.ts";
import { type Mail, sendMail } from "../platform/mail/send-mail.ts";
import { inBackground } from "../platform/runtime/background.ts";
import { identifyStaff } from "./staff/identify-staff.ts";

/** What `internal.take_store` gives. */
const taken = z.object({ domain: z.string(), shopify_domain: z.string(), former_owner: z.string().nullable() });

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

function announce({ domain, shopify_domain, former_owner }: Taken, keepsTeam: boolean | undefined): { domain: string } {
  if (former_owner) inBackground("mail", sendMail(takenOverMail(former_owner, shopify_domain, keepsTeam)));
  if (keepsTeam === false) void deliverSoon(dueConnections(domain));
  return { domain };
}

function takenOverMail(to: string, shop: string, keepsTeam: boolean | undefined): Mail {
  return {
    to,
    subject: `${shop} has a new owner on Kustomizer`,
    text: [
      `Someone who controls the Shopify shop ${shop} has taken over its store on Kustomizer, which you owned.`,
      keepsTeam
        ? "You are now an admin of it, and its other members stay. It leaves any organization that the new owner is not in."
        : "You and your team no longer have access to it, and its API keys and connected apps have been ended.",
      "If you did not expect this, check who the account owner and the staff are in the shop's Shopify admin.",
    ].join("\n\n"),
  };
}
