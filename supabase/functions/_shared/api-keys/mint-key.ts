import type { KeyAccess } from "../api/api-keys.ts";
import { randomHex, sha256Hex } from "../platform/crypto/digest.ts";

const KEY_BYTES = 16;

interface MintedKey {
  text: string;
  /** What `internal.add_api_key` takes. The text itself never reaches the database. */
  row: { name: string; access: KeyAccess; key_hash: string; last_four: string };
}

export function mintKey(name: string, access: KeyAccess): MintedKey {
  const text = `wk_${randomHex(KEY_BYTES)}`;
  return { text, row: { name, access, key_hash: sha256Hex(text), last_four: text.slice(-4) } };
}
