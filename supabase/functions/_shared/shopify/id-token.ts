import { jwtVerify } from "jose/jwt/verify";
import * as z from "zod";
import { isShopDomain } from "../api/domain-name.ts";

const LEEWAY_SECONDS = 10;
const HTTPS = "https://";

const claims = z.object({ aud: z.string(), iss: z.string(), dest: z.string(), sub: z.string().regex(/^\d{1,20}$/) });

/** Whom a token from App Bridge names. Undefined unless Shopify signed it just now, for this app and for one shop. */
export async function readIdToken(
  token: string,
  { clientId, signingSecrets }: { clientId: string; signingSecrets: string[] },
): Promise<{ shop: string; staffId: string } | undefined> {
  const checks = { algorithms: ["HS256"], clockTolerance: LEEWAY_SECONDS, requiredClaims: ["exp", "nbf"] };
  const verified = await Promise.any(
    signingSecrets.map((secret) => jwtVerify(token, new TextEncoder().encode(secret), checks)),
  ).catch(() => undefined);
  const { data } = claims.safeParse(verified?.payload);
  if (data?.aud !== clientId || !data.dest.startsWith(HTTPS) || data.iss !== `${data.dest}/admin`) return undefined;
  const shop = data.dest.slice(HTTPS.length);
  return isShopDomain(shop) ? { shop, staffId: data.sub } : undefined;
}
