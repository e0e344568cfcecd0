import { ApiError } from "../api/api-error.ts";
import { sha256Hex } from "../platform/crypto/digest.ts";
import type { Caller, Identity } from "../platform/http/caller.ts";
import type { Incoming } from "../platform/http/endpoint.ts";

const STORE_KEY = /^wk_[0-9a-f]{32}$/;

export function storeKeyCaller({ headers, trace }: Incoming): Caller {
  const identity = storeKeyIdentity(headers.get("x-api-key") ?? "");
  if (identity) return { identity, trace };
  throw new ApiError("AUTHENTICATION_REQUIRED", { message: "x-api-key must be a store key: wk_ and 32 hex digits." });
}

export function storeKeyIdentity(key: string): Identity | undefined {
  return STORE_KEY.test(key) ? { kind: "api_key", hash: sha256Hex(key) } : undefined;
}
