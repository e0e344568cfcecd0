import { ApiError } from "../api/api-error.ts";
import { partnerId } from "../api/partners.ts";
import { secretsMatch, sha256Hex } from "../platform/crypto/digest.ts";
import { rpc } from "../platform/database/rpc.ts";
import { type Partner, partner } from "./partner.ts";
import { openSecret } from "./secrets.ts";
import { SECRET_HEADER, SIGNATURE_HEADER, signatureOf, TIMESTAMP_HEADER } from "./signature.ts";

const WINDOW_SECONDS = 300;

/** The active partner with this id, if the request proves in that partner's own mode that it came from there. */
export async function authenticatePartner(id: string, headers: Headers, body: Uint8Array): Promise<Partner> {
  const p_slug = partnerId.safeParse(id).data;
  const found = p_slug && (await rpc("get_partner", { p_slug }, partner.nullable()));
  if (!found) throw new ApiError("PARTNER_NOT_FOUND");

  if (found.hmac_key) checkSignature(await openSecret(found.hmac_key), headers, body);
  else if (!secretsMatch(sha256Hex(headers.get(SECRET_HEADER) ?? ""), found.secret_hash ?? "")) {
    refuse("X-Partner-Secret is missing, or is not this partner's secret.");
  }
  return found;
}

function checkSignature(key: string, headers: Headers, body: Uint8Array): void {
  const timestamp = headers.get(TIMESTAMP_HEADER);
  const signature = headers.get(SIGNATURE_HEADER);
  if (!timestamp || !signature)
    refuse("This partner signs its requests: send X-Partner-Timestamp and X-Partner-Signature.");
  if (!/^\d+$/.test(timestamp) || Math.abs(Math.floor(Date.now() / 1000) - Number(timestamp)) > WINDOW_SECONDS) {
    refuse("X-Partner-Timestamp must be whole seconds since 1970, within five minutes of now.");
  }
  if (!secretsMatch(signature.toLowerCase(), signatureOf(key, timestamp, body))) {
    refuse("X-Partner-Signature is not the hex HMAC-SHA256 of the timestamp followed by this body.");
  }
}

function refuse(message: string): never {
  throw new ApiError("TOKEN_INVALID", { message });
}
