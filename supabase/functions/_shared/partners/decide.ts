import { z } from "zod";
import { type Decision, type DecisionResult, partnerStatus } from "../api/partners.ts";
import type { Caller } from "../auth/caller.ts";
import { sha256Hex } from "../crypto/digest.ts";
import { rpcAs } from "../database/rpc.ts";
import { spellingsOf } from "../domains/spellings.ts";
import { withDeadline } from "../runtime/deadline.ts";
import { deliverSoon } from "./deliver-soon.ts";
import { newPartnerToken, sealSecret } from "./secrets.ts";

/** A healthy partner has heard by the time the merchant sees the result. A slow one does not keep them waiting. */
const WAIT_FOR_DELIVERY_MS = 2000;

const decided = z.object({ connection_id: z.string(), status: partnerStatus });

/** Approves, rejects or disconnects. The decision stands whether or not the partner can be told now. */
export async function decideOnPartner(
  caller: Caller,
  { domain, partner_id, decision }: Decision,
): Promise<DecisionResult> {
  const token = decision === "approve" ? newPartnerToken() : undefined;
  const { connection_id, status } = await rpcAs(
    caller,
    "decide_on_partner",
    {
      p_spellings: spellingsOf(domain),
      p_slug: partner_id,
      p_decision: decision,
      ...(token && { p_token_hash: sha256Hex(token), p_token: await sealSecret(token) }),
    },
    decided,
  );
  await withDeadline(WAIT_FOR_DELIVERY_MS, (signal) =>
    Promise.race([deliverSoon([connection_id]), new Promise((resolve) => signal.addEventListener("abort", resolve))]),
  );
  return { status, connecting: false };
}
