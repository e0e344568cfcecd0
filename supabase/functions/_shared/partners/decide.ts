import * as z from "zod";
import { type Decision, type DecisionResult, partnerStatus } from "../api/partners.ts";
import { sha256Hex } from "../platform/crypto/digest.ts";
import { rpcAs } from "../platform/database/rpc.ts";
import type { Caller } from "../platform/http/caller.ts";
import { spellingsOf } from "../stores/spellings.ts";
import { deliverBeforeAnswering } from "./deliver-soon.ts";
import { newPartnerToken, sealSecret } from "./secrets.ts";

const decided = z.object({ connection_id: z.string(), status: partnerStatus });

/** Approves, rejects or disconnects. The decision stands whether or not the partner can be told now. */
export async function decideOnPartner(
  caller: Caller,
  { domain, partner_id, decision, shown }: Decision,
): Promise<DecisionResult> {
  const token = decision === "approve" ? newPartnerToken() : undefined;
  const { connection_id, status } = await rpcAs(
    caller,
    "decide_on_partner",
    {
      p_spellings: spellingsOf(domain),
      p_slug: partner_id,
      p_decision: decision,
      p_shown: shown ?? {},
      ...(token && { p_token_hash: sha256Hex(token), p_token: await sealSecret(token) }),
    },
    decided,
  );
  await deliverBeforeAnswering(connection_id);
  return { status, connecting: false };
}
