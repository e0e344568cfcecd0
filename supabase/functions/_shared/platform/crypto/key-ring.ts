import { Buffer } from "node:buffer";
import { Recent } from "../runtime/recent.ts";
import { sha256Hex } from "./digest.ts";

const FORMAT = "v1";
const KEY_BYTES = 32;
const IV_BYTES = 12;
const KEY_ID_LENGTH = 12;

// Uint8Array<ArrayBuffer>, in a spelling that the older TypeScript in Deno 2.1 accepts too.
type Bytes = ReturnType<TextEncoder["encode"]>;

/** Undefined unless the text is 32 bytes in hex or in either kind of base64. */
export function parseKey(text: string): Bytes | undefined {
  const encoding = /^[0-9a-f]{64}$/i.test(text) ? "hex" : /^[\w+/-]{43}=?$/.test(text) ? "base64" : undefined;
  return encoding && decode(text, encoding);
}

export function generateKey(): string {
  return Buffer.from(crypto.getRandomValues(new Uint8Array(KEY_BYTES))).toString("base64");
}

/** Names a key without revealing it. */
export function keyIdOf(key: Bytes): string {
  return sha256Hex(`kustomizer key id ${Buffer.from(key).toString("hex")}`).slice(0, KEY_ID_LENGTH);
}

/**
 * AES-256-GCM. Seals with the current key, and opens with that or any legacy one.
 * It keeps to Web Crypto: the `node:crypto` of Deno 2.1.4 does not check the tag (CVE-2025-24015).
 */
export class KeyRing {
  readonly currentId: string;
  readonly legacyIds: string[];
  readonly #current: Promise<CryptoKey>;
  /** By id, the current key first. */
  readonly #keys: Map<string, Promise<CryptoKey>>;
  readonly #opened = new Recent<string>();

  constructor(current: Bytes, legacy: Bytes[] = []) {
    this.currentId = keyIdOf(current);
    this.#current = importKey(current);
    this.#keys = new Map([[this.currentId, this.#current]]);
    for (const key of legacy) this.#keys.set(keyIdOf(key), importKey(key));
    this.legacyIds = [...this.#keys.keys()].slice(1);
  }

  /** `v1.<key id>.<IV>.<ciphertext>`. It opens only for the same `owner`, so it cannot be copied to another row. */
  async seal(text: string, owner: string): Promise<string> {
    const iv = crypto.getRandomValues(new Uint8Array(IV_BYTES));
    const algorithm = { name: "AES-GCM", iv, additionalData: encode(owner) };
    const ciphertext = new Uint8Array(await crypto.subtle.encrypt(algorithm, await this.#current, encode(text)));
    const parts = [iv, ciphertext].map((bytes) => Buffer.from(bytes).toString("base64url"));
    return [FORMAT, this.currentId, ...parts].join(".");
  }

  /** Undefined if no key opens it. */
  async open(sealed: string, owner: string): Promise<string | undefined> {
    const [format, keyId = "", iv = "", ciphertext = ""] = sealed.split(".");
    const key = this.#keys.get(keyId);
    if (format !== FORMAT || !key) return undefined;

    const name = `${owner} ${sealed}`;
    const known = this.#opened.get(name);
    if (known !== undefined) return known;
    const text = await decrypt(await key, { iv: decode(iv), additionalData: encode(owner) }, decode(ciphertext));
    if (text !== undefined) this.#opened.set(name, text);
    return text;
  }

  isCurrent(sealed: string): boolean {
    return sealed.startsWith(`${FORMAT}.${this.currentId}.`);
  }

  /** The old app's format names no key and has no associated data, so each key is tried in turn. */
  async openLegacy(ciphertext: string, iv: string): Promise<{ text: string; keyId: string } | undefined> {
    for (const [keyId, key] of this.#keys) {
      const text = await decrypt(await key, { iv: decode(iv) }, decode(ciphertext));
      if (text !== undefined) return { text, keyId };
    }
    return undefined;
  }
}

function importKey(key: Bytes): Promise<CryptoKey> {
  return crypto.subtle.importKey("raw", key, "AES-GCM", false, ["encrypt", "decrypt"]);
}

async function decrypt(
  key: CryptoKey,
  parameters: { iv: Bytes; additionalData?: Bytes },
  ciphertext: Bytes,
): Promise<string | undefined> {
  try {
    return Buffer.from(await crypto.subtle.decrypt({ name: "AES-GCM", ...parameters }, key, ciphertext)).toString();
  } catch {
    return undefined;
  }
}

function encode(text: string): Bytes {
  return new TextEncoder().encode(text);
}

function decode(text: string, encoding: "base64" | "hex" = "base64"): Bytes {
  // A Buffer is a Uint8Array, though under Deno 2.1 its type does not say so.
  return new Uint8Array(Buffer.from(text, encoding) as unknown as Bytes);
}
