import { hmacSha256, secretsMatch } from "../platform/crypto/digest.ts";

export function isSignedWebhook(body: Uint8Array, signature: string, secrets: string[]): boolean {
  return secrets.some((secret) => secretsMatch(signature, hmacSha256(secret, body).toString("base64")));
}

/** Shopify's SDKs differ on whether values are signed percent-encoded, so each spelling is accepted. */
export function isSignedQuery(query: URLSearchParams, secret: string): boolean {
  const signed = new URLSearchParams([...query].filter(([name]) => name !== "hmac" && name !== "signature"));
  signed.sort();
  // Escaping the separators keeps two parameters from passing as one that holds both.
  const separators = (text: string, pattern: RegExp): string => text.replace(pattern, encodeURIComponent);
  const spellings = [
    signed.toString(),
    signed.toString().replaceAll("+", "%20"),
    [...signed].map(([name, value]) => `${separators(name, /[%&=]/g)}=${separators(value, /[%&]/g)}`).join("&"),
  ];
  const signature = query.get("hmac") ?? "";
  return spellings.some((message) => secretsMatch(signature, hmacSha256(secret, message).toString("hex")));
}
