import { sha256Hex } from "../platform/crypto/digest.ts";

/** What `internal.hold_invitation` finds an invitation by. */
export function invitationKey({ token, id }: { token?: string | null; id?: string | null }): {
  p_token_hash?: string;
  p_id?: string;
} {
  return token ? { p_token_hash: sha256Hex(token) } : { p_id: id ?? undefined };
}
