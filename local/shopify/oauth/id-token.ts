import { randomUUID } from "node:crypto";
import { errors, jwtVerify, SignJWT } from "jose";
import type { AppRegistration, Shop, StaffMember } from "../state/model.ts";

const LIFETIME_SECONDS = 60;
const LEEWAY_SECONDS = 10;

export interface IdTokenOverrides {
  /** Replaces claims; null removes one. */
  claims?: Record<string, unknown>;
  secret?: string;
}

export function signIdToken(
  app: AppRegistration,
  shop: Shop,
  user: StaffMember,
  overrides: IdTokenOverrides = {},
): Promise<string> {
  const now = Math.floor(Date.now() / 1000);
  const claims = {
    iss: `https://${shop.domain}/admin`,
    dest: `https://${shop.domain}`,
    aud: app.clientId,
    sub: String(user.id),
    exp: now + LIFETIME_SECONDS,
    nbf: now,
    iat: now,
    jti: randomUUID(),
    sid: randomUUID(),
    ...overrides.claims,
  };
  return new SignJWT(Object.fromEntries(Object.entries(claims).filter(([, value]) => value !== null)))
    .setProtectedHeader({ alg: "HS256", typ: "JWT" })
    .sign(Buffer.from(overrides.secret ?? app.clientSecret));
}

/** The staff member whom the token names, if it is good for this app and shop. */
export async function readIdToken(app: AppRegistration, shop: Shop, token: string): Promise<StaffMember | undefined> {
  try {
    const { payload } = await jwtVerify(token, Buffer.from(app.clientSecret), {
      algorithms: ["HS256"],
      audience: app.clientId,
      issuer: `https://${shop.domain}/admin`,
      requiredClaims: ["exp", "nbf"],
      clockTolerance: LEEWAY_SECONDS,
    });
    if (payload.dest !== `https://${shop.domain}`) return undefined;
    return shop.staff.find(({ id }) => String(id) === payload.sub);
  } catch (error) {
    if (error instanceof errors.JOSEError) return undefined;
    throw error;
  }
}
