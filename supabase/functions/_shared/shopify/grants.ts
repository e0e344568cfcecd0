import * as z from "zod";
import { ApiError } from "../api/api-error.ts";
import { associatedUser, token } from "../api/fields.ts";
import { SettingError } from "../platform/settings/reader.ts";
import { settings } from "../platform/settings/settings.ts";
import { shopUrl } from "./shop-url.ts";
import { callShopify, type Limits, type ShopifyAnswer, unavailable } from "./transport.ts";

/** A renewal's lease is sized to outlast this. */
export const GRANT_LIMITS: Limits = { attemptMs: 5000, totalMs: 8000 };

const TOKEN_EXCHANGE = "urn:ietf:params:oauth:grant-type:token-exchange";
const ID_TOKEN = "urn:ietf:params:oauth:token-type:id_token";
const OFFLINE_TOKEN = "urn:shopify:params:oauth:token-type:offline-access-token";
const ONLINE_TOKEN = "urn:shopify:params:oauth:token-type:online-access-token";

const grant = z.object({
  access_token: token,
  scope: z.string().optional(),
  expires_in: z.number().nullish(),
  refresh_token: token.nullish(),
  refresh_token_expires_in: z.number().nullish(),
  /** Only an online token has this. */
  associated_user: associatedUser.optional(),
});
const expiringGrant = grant.extend({ refresh_token: token });
const oauthError = z.object({ error: z.string() });

export type Grant = z.infer<typeof grant>;

// Each of these resolves to null only when Shopify definitely refuses the code or token. Other failures throw.

export function redeemCode(shop: string, code: string): Promise<Grant | null> {
  return requestGrant(shop, { code, expiring: "1" }, grant, ["400 invalid_request", "400 invalid_grant"]);
}

export function exchangeIdToken(shop: string, idToken: string, mode: "offline" | "online"): Promise<Grant | null> {
  const wanted = mode === "online" ? ONLINE_TOKEN : OFFLINE_TOKEN;
  return exchange(shop, { subject_token: idToken, subject_token_type: ID_TOKEN, requested_token_type: wanted }, grant);
}

/** Safe to repeat: a spent refresh token works until its successor is used. */
export function refreshGrant(shop: string, refreshToken: string): Promise<Grant | null> {
  const fields = { grant_type: "refresh_token", refresh_token: refreshToken };
  return requestGrant(shop, fields, expiringGrant, ["401 invalid_request", "400 invalid_grant"]);
}

/** Ends the old token for good. Repeated within 7 days, it gives the same pair. */
export function migrateGrant(shop: string, accessToken: string): Promise<Grant | null> {
  const fields = { subject_token: accessToken, subject_token_type: OFFLINE_TOKEN, requested_token_type: OFFLINE_TOKEN };
  return exchange(shop, fields, expiringGrant);
}

export function grantedScopes({ scope }: Pick<Grant, "scope">): string[] | undefined {
  return scope?.split(/[\s,]+/).filter(Boolean);
}

function exchange(shop: string, fields: Record<string, string>, schema: z.ZodType<Grant>): Promise<Grant | null> {
  const expiring = fields.requested_token_type === OFFLINE_TOKEN && { expiring: "1" };
  return requestGrant(shop, { grant_type: TOKEN_EXCHANGE, ...fields, ...expiring }, schema, [
    "400 invalid_subject_token",
  ]);
}

function requestGrant(
  shop: string,
  fields: Record<string, string>,
  schema: z.ZodType<Grant>,
  definiteRefusals: string[],
): Promise<Grant | null> {
  const url = shopUrl(shop, "/admin/oauth/access_token");
  const headers = { "content-type": "application/json", accept: "application/json" };
  const body = JSON.stringify({ client_id: settings.clientId, client_secret: settings.clientSecret, ...fields });

  function read({ status, json }: ShopifyAnswer): Grant | null {
    if (status === 200) {
      const parsed = schema.safeParse(json);
      if (parsed.success) return parsed.data;
      throw unavailable("Shopify's answer was not a grant");
    }
    const error = oauthError.safeParse(json).data?.error;
    if (definiteRefusals.includes(`${status} ${error}`)) return null;
    if (error === "invalid_client") {
      throw new SettingError("SHOPIFY_APP_CLIENT_SECRET", "or SHOPIFY_APP_CLIENT_ID is refused by Shopify");
    }
    throw new ApiError("SHOPIFY_UNAVAILABLE", { cause: `Shopify's token endpoint answered ${status}` });
  }

  return callShopify(GRANT_LIMITS, (init) => fetch(url, { method: "POST", headers, body, ...init }), read);
}
