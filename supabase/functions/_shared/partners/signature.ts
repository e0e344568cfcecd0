import { createHmac } from "node:crypto";

export const SECRET_HEADER = "x-partner-secret";
export const TIMESTAMP_HEADER = "x-partner-timestamp";
export const SIGNATURE_HEADER = "x-partner-signature";

/** The same in both directions: the timestamp's digits and then the body's bytes, with nothing between. */
export function signatureOf(key: string, timestamp: string, body: string | Uint8Array): string {
  return createHmac("sha256", key).update(timestamp).update(body).digest("hex");
}

export function signatureHeaders(key: string, body: string): Record<string, string> {
  const timestamp = String(Math.floor(Date.now() / 1000));
  return { [TIMESTAMP_HEADER]: timestamp, [SIGNATURE_HEADER]: signatureOf(key, timestamp, body) };
}
