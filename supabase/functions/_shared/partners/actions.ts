// What a partner may ask. Each answer is the protocol's own, field for field.
import * as z from "zod";
import { ApiError } from "../api/api-error.ts";
import { domain } from "../api/fields.ts";
import { partnerStatus } from "../api/partners.ts";
import { sha256Hex } from "../platform/crypto/digest.ts";
import { nothing, rpc, rpcAs } from "../platform/database/rpc.ts";
import type { Caller } from "../platform/http/caller.ts";
import { validate } from "../platform/http/validate.ts";
import { spellingsOf } from "../stores/spellings.ts";
import { callPartner } from "./call-partner.ts";
import { deliverBeforeAnswering } from "./deliver-soon.ts";
import { type Partner, theirToken } from "./partner.ts";
import { newPartnerToken, sealSecret } from "./secrets.ts";

export interface PartnerRequest {
  partner: Partner;
  caller: Caller;
  /** The body's JSON, or the query of a GET. */
  input: unknown;
}

const PENDING = { status: "pending_merchant_approval" };
/** 32 bytes or more: 64 hex digits, or 43 characters of base64. */
const STRONG_NONCE = /^(?![0-9a-f]{0,63}$)[!-~]{43,512}$/i;

const shop = z.object({ shop_domain: domain });
const shopAndToken = shop.extend({ access_token: theirToken });
const shopAndNonce = shop.extend({ callback_nonce: z.string() });
const asSent = z.object({ shop_domain: z.string(), callback_nonce: z.string().regex(STRONG_NONCE) });
const confirmation = z.object({ verified: z.literal(true) });
const standing = z.object({ status: partnerStatus, connected_at: z.string().optional() });

export function connect(request: PartnerRequest): Promise<object> {
  return request.partner.connect_mode === "nonce" ? connectWithNonce(request) : connectWithToken(request);
}

async function connectWithNonce({ partner, caller, input }: PartnerRequest): Promise<object> {
  const p_spellings = spellingsOf(validate(shop, input).shop_domain);
  // The partner looks its nonce up by its own spelling of the shop.
  const body = asSent.safeParse(input).data;
  if (!body) {
    const message = "callback_nonce must be at least 32 random bytes, such as 64 hex digits.";
    throw new ApiError("VERIFICATION_FAILED", { message });
  }
  const args = { p_spellings, p_nonce_hash: sha256Hex(body.callback_nonce) };
  await rpcAs(caller, "admit_partner_request", args, nothing);

  const answer = await callPartner(partner, { path: partner.paths.verify, body, readsAnswer: true });
  if (!confirmation.safeParse(answer).success) throw new ApiError("VERIFICATION_FAILED");
  await rpc("record_partner_request", { ...args, p_slug: partner.slug }, nothing);
  return PENDING;
}

async function connectWithToken({ partner, caller, input }: PartnerRequest): Promise<object> {
  const { shop_domain, access_token } = validate(shopAndToken, input);
  const p_spellings = spellingsOf(shop_domain);
  await rpcAs(caller, "admit_partner_request", { p_spellings }, nothing);
  const p_their_token = await sealSecret(access_token);
  await rpc("record_partner_request", { p_slug: partner.slug, p_spellings, p_their_token }, nothing);
  return PENDING;
}

export async function verify({ caller, input }: PartnerRequest): Promise<object> {
  const { shop_domain, callback_nonce } = validate(shopAndNonce, input);
  const access_token = newPartnerToken();
  const args = {
    p_spellings: spellingsOf(shop_domain),
    p_nonce_hash: sha256Hex(callback_nonce),
    p_token_hash: sha256Hex(access_token),
  };
  const verified = await rpcAs(caller, "verify_partner_nonce", args, z.boolean());
  return verified ? { verified, access_token } : { verified };
}

export async function disconnect({ caller, input }: PartnerRequest): Promise<object> {
  const p_spellings = spellingsOf(validate(shop, input).shop_domain);
  await deliverBeforeAnswering(await rpcAs(caller, "disconnect_as_partner", { p_spellings }, z.string()));
  return { success: true };
}

export async function status({ partner, caller, input }: PartnerRequest): Promise<object> {
  const { shop_domain } = validate(shop, input);
  const found = await rpcAs(caller, "get_partner_status", { p_spellings: spellingsOf(shop_domain) }, standing);
  return { partner_id: partner.slug, shop_domain, ...found };
}
