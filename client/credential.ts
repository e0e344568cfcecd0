/** A function is asked before every attempt, so that it can renew a token that has expired. */
export type Token = string | (() => string | Promise<string>);

export type Credential =
  /** A Supabase access token. */
  | { userToken: Token }
  /** A Shopify ID token, from App Bridge. */
  | { idToken: Token }
  /** For the editor's own server, which names the member as `email` in each body. Never send it to a browser. */
  | { serviceKey: string }
  /** A store key or a partner token. */
  | { apiKey: string };

export async function credentialHeaders(credential: Credential | undefined): Promise<Record<string, string>> {
  if (!credential) return {};
  // `in` would refuse it too, but with the secret in its message.
  if (typeof credential !== "object") throw new TypeError("credential must be an object, such as {apiKey}.");
  if ("serviceKey" in credential) return { "x-kustomizer-service-key": checked("serviceKey", credential.serviceKey) };
  if ("apiKey" in credential) return { "x-api-key": checked("apiKey", credential.apiKey) };
  const [name, token] = "idToken" in credential ? ["idToken", credential.idToken] : ["userToken", credential.userToken];
  return { authorization: `Bearer ${checked(name, typeof token === "function" ? await token() : token)}` };
}

/** `fetch` would refuse a malformed header too, but with the secret in its message. */
function checked(name: string, value: unknown): string {
  const secret = typeof value === "string" ? value.trim() : "";
  if (!/^[!-~]+$/.test(secret)) throw new TypeError(`${name} is empty, or has a character that no credential has.`);
  return secret;
}
