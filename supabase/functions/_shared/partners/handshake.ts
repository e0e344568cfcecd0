import * as z from "zod";
import { ApiError, hasReason } from "../api/api-error.ts";
import { type Decision, type DecisionResult, storePartnerDecide } from "../api/partners.ts";
import { randomHex, sha256Hex } from "../platform/crypto/digest.ts";
import { rpc, rpcAs } from "../platform/database/rpc.ts";
import type { Caller } from "../platform/http/caller.ts";
import { pause } from "../platform/runtime/deadline.ts";
import { settings } from "../platform/settings/settings.ts";
import { spellingsOf } from "../stores/spellings.ts";
import { CALL_DEADLINE_MS, callPartner, unreachable } from "./call-partner.ts";
import { deliver } from "./deliver.ts";
import { type Partner, partner, theirToken } from "./partner.ts";
import { type SealedSecret, sealSecret } from "./secrets.ts";

const APP = "kustomizer";
const NONCE_BYTES = 32;
const POLL_MS = 200;

const begun = z.object({ connection_id: z.string(), shop_domain: z.string(), partner, has_deliveries: z.boolean() });
const tokenAnswer = z.object({ success: z.literal(true).optional(), access_token: theirToken });

/** Connects at the merchant's wish. No lock is held during our call, so the partner may verify before it answers. */
export async function connectPartner(caller: Caller, { domain, partner_id, shown }: Decision): Promise<DecisionResult> {
  const nonce = randomHex(NONCE_BYTES);
  const args = { p_spellings: spellingsOf(domain), p_slug: partner_id, p_nonce_hash: sha256Hex(nonce) };
  const handshake = await rpcAs(caller, "begin_partner_handshake", { ...args, p_shown: shown ?? {} }, begun);
  const end = (outcome: { p_failed: boolean; p_their_token?: SealedSecret }): Promise<DecisionResult> =>
    rpc(
      "end_partner_handshake",
      { ...args, p_spellings: [handshake.shop_domain], ...outcome },
      storePartnerDecide.answer,
    );

  let p_their_token: SealedSecret | undefined;
  try {
    if (handshake.has_deliveries) await finishLastConnection(handshake.connection_id);
    p_their_token = await callConnect(handshake.partner, handshake.shop_domain, nonce);
  } catch (error) {
    const result = await end({ p_failed: true });
    // It verified first, and so it has its token.
    if (result.status === "active") return result;
    if (!hasReason(error, "PARTNER_UNREACHABLE")) throw error;
    const message = `${error.message} Check that your shop uses this app, and try again.`;
    throw new ApiError(error.reason, { message, cause: error.cause });
  }
  const result = await end({ p_failed: false, p_their_token });
  if (result.status === "active" || result.connecting) return result;
  throw new ApiError("NOT_CONNECTED", { message: "The connection was called off before it was complete. Try again." });
}

/** Lets the last connection's disconnect arrive first, or the partner would take it for the end of the new one. */
async function finishLastConnection(p_connection_id: string): Promise<void> {
  const stopAt = Date.now() + CALL_DEADLINE_MS;
  await deliver([p_connection_id]);
  while (Date.now() < stopAt && (await rpc("is_delivering_to_partner", { p_connection_id }, z.boolean()))) {
    await pause(POLL_MS);
  }
}

/** In token mode, resolves to the partner's token. */
async function callConnect(to: Partner, shop_domain: string, nonce: string): Promise<SealedSecret | undefined> {
  const path = to.paths.connect;
  if (to.connect_mode === "nonce") {
    const callback_url = `${settings.portalUrl}/api/partner/${to.slug}/verify`;
    await callPartner(to, { path, body: { shop_domain, app: APP, callback_url, callback_nonce: nonce } });
    return undefined;
  }
  const answer = tokenAnswer.safeParse(await callPartner(to, { path, body: { shop_domain }, readsAnswer: true }));
  if (!answer.success) throw unreachable(to, "did not give us a token for this shop");
  return await sealSecret(answer.data.access_token);
}
