import { ApiError, hasReason } from "../api/api-error.ts";
import { settings } from "../platform/settings/settings.ts";
import type { Grant } from "../shopify/grants.ts";
import type { Credentials } from "./credentials.ts";

const USUAL_ACCESS_SECONDS = 3600;
const USUAL_REFRESH_SECONDS = 90 * 24 * 3600;
const NO_KEY = "No configured key opens the credentials";

/** What `sealed_tokens` holds, as JSON. */
export interface Tokens {
  access: string;
  refresh?: string | undefined;
  /** The refresh token that this pair was got with. It works until `refresh` is used. */
  spent?: string | undefined;
}

export type SealedGrant = {
  sealed_tokens: string;
  issued_at: string;
  access_expires_at: string | null;
  refresh_expires_at: string | null;
};

/** `issuedAt` is taken before Shopify is asked, so that an expiry errs on the early side. */
export async function sealGrant(storeId: string, grant: Grant, issuedAt: Date, spent?: string): Promise<SealedGrant> {
  const tokens: Tokens = { access: grant.access_token, refresh: grant.refresh_token ?? undefined, spent };
  const expiry = (seconds: number): string | null =>
    tokens.refresh ? new Date(issuedAt.getTime() + seconds * 1000).toISOString() : null;
  return {
    sealed_tokens: await settings.keyRing.seal(JSON.stringify(tokens), storeId),
    issued_at: issuedAt.toISOString(),
    access_expires_at: expiry(grant.expires_in ?? USUAL_ACCESS_SECONDS),
    refresh_expires_at: expiry(grant.refresh_token_expires_in ?? USUAL_REFRESH_SECONDS),
  };
}

/** The store is not marked when no key opens them: the key may only be set wrongly. */
export async function openTokens({ sealed_tokens, store_id }: Credentials): Promise<Tokens> {
  const text = await settings.keyRing.open(sealed_tokens, store_id);
  if (text !== undefined) return JSON.parse(text);
  throw new ApiError("SHOPIFY_CREDENTIALS_RECONNECT_REQUIRED", {
    message:
      "No configured key opens this store's token. Reconnect it on Shopify, or have the operator restore the key.",
    cause: NO_KEY,
  });
}

export async function rivalRefreshToken({ rival_tokens, store_id }: Credentials): Promise<string | undefined> {
  const text = rival_tokens && (await settings.keyRing.open(rival_tokens, store_id));
  return text ? (JSON.parse(text) as Tokens).refresh : undefined;
}

/** Tells our key's failure from Shopify's refusal, which have the same reason. */
export function isUnreadable(error: unknown): boolean {
  return hasReason(error, "SHOPIFY_CREDENTIALS_RECONNECT_REQUIRED") && error.cause === NO_KEY;
}
