import { Buffer } from "node:buffer";
import type { JWTVerifyGetKey } from "jose";
import { jwtVerify } from "jose/jwt/verify";
import * as z from "zod";
import { ApiError } from "../api/api-error.ts";
import { bearerToken, type Caller } from "../platform/http/caller.ts";
import type { Incoming } from "../platform/http/endpoint.ts";
import { withDeadline } from "../platform/runtime/deadline.ts";
import { Recent } from "../platform/runtime/recent.ts";
import { settings } from "../platform/settings/settings.ts";

const AUTH_DEADLINE_MS = 5000;
/** The codes with which jose reports that Auth's keys could not be fetched, rather than that the token is bad. */
const KEY_SET_FAILURE = /^ERR_(JOSE_GENERIC|JWKS_TIMEOUT|JWKS_INVALID)$/;

const claims = z.object({ sub: z.guid(), session_id: z.guid().optional() });
const verifiedClaims = new Recent<unknown>();
let secretKey: Promise<CryptoKey> | undefined;
let givenKeys: Promise<JWTVerifyGetKey> | undefined;
let fetchedKeys: Promise<JWTVerifyGetKey> | undefined;

/** A signed-in user. Whether they have signed out, or are confirmed, banned or deleted, the database says each time. */
export async function userCaller({ headers, trace }: Incoming): Promise<Caller> {
  const token = bearerToken(headers);
  const { data } = claims.safeParse(token && (verifiedClaims.get(token) ?? (await claimsOf(token))));
  if (!data) throw new ApiError("AUTHENTICATION_REQUIRED");
  return { identity: { kind: "user", user_id: data.sub, session_id: data.session_id }, trace };
}

/** One part of a JWT, unverified: good only for choosing how to verify it. */
export function peekJwt(token: string, part: "header" | "claims"): Record<string, unknown> {
  try {
    return { ...JSON.parse(Buffer.from(token.split(".")[part === "header" ? 0 : 1] ?? "", "base64").toString()) };
  } catch {
    return {};
  }
}

function claimsOf(token: string): Promise<unknown> | undefined {
  const { alg } = peekJwt(token, "header");
  if (alg === "ES256" || alg === "RS256") return verify(token, alg, authPublicKey);
  if (alg !== "HS256") return undefined;
  const secret = settings.authJwtSecret;
  return secret ? verify(token, alg, authSecretKey(secret)) : askAuth(token);
}

async function verify(token: string, algorithm: string, keys: JWTVerifyGetKey): Promise<unknown> {
  const checks = { algorithms: [algorithm], audience: "authenticated", requiredClaims: ["exp"] };
  try {
    const { sub, session_id, exp = 0 } = (await jwtVerify(token, keys, checks)).payload;
    verifiedClaims.set(token, { sub, session_id }, exp * 1000);
    return { sub, session_id };
  } catch (error) {
    const { code } = error as { code?: unknown };
    if (typeof code === "string" && code.startsWith("ERR_J") && !KEY_SET_FAILURE.test(code)) return undefined;
    throw error;
  }
}

function authSecretKey(secret: string): JWTVerifyGetKey {
  const algorithm = { name: "HMAC", hash: "SHA-256" };
  secretKey ??= crypto.subtle.importKey("raw", new TextEncoder().encode(secret), algorithm, false, ["verify"]);
  const key = secretKey;
  return () => key;
}

/** SUPABASE_JWKS is only a copy, which a new key may be missing from. Whatever it cannot answer, Auth does. */
const authPublicKey: JWTVerifyGetKey = async (header, token) => {
  givenKeys ??= import("jose/jwks/local").then((jose) => jose.createLocalJWKSet({ keys: settings.authPublicKeys }));
  try {
    return await (await givenKeys)(header, token);
  } catch {
    const url = new URL(`${settings.supabaseUrl}/auth/v1/.well-known/jwks.json`);
    fetchedKeys ??= import("jose/jwks/remote").then((jose) => jose.createRemoteJWKSet(url));
    return (await fetchedKeys)(header, token);
  }
};

function askAuth(token: string): Promise<unknown> {
  const headers = { apikey: settings.supabaseSecretKey, authorization: `Bearer ${token}` };
  return withDeadline(AUTH_DEADLINE_MS, async (signal) => {
    const response = await fetch(`${settings.supabaseUrl}/auth/v1/user`, { headers, signal });
    if (response.ok) return { ...peekJwt(token, "claims"), sub: (await response.json()).id };
    await response.body?.cancel();
    if (response.status < 500 && response.status !== 429) return undefined;
    throw new Error(`Auth answered ${response.status}`);
  });
}
