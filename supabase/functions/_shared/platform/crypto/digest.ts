import type { Buffer } from "node:buffer";
import { createHash, createHmac, timingSafeEqual } from "node:crypto";

type Bytes = string | Uint8Array;

export function sha256Hex(data: Bytes): string {
  return createHash("sha256").update(data).digest("hex");
}

export function hmacSha256(secret: string, data: Bytes): Buffer {
  return createHmac("sha256", secret).update(data).digest();
}

/** Hashing first gives both sides one length, so the time taken tells nothing about either. */
export function secretsMatch(given: string, expected: string): boolean {
  return timingSafeEqual(createHash("sha256").update(given).digest(), createHash("sha256").update(expected).digest());
}

export function randomHex(bytes: number): string {
  return Array.from(crypto.getRandomValues(new Uint8Array(bytes)), (byte) => byte.toString(16).padStart(2, "0")).join(
    "",
  );
}
