import { ApiError } from "../api/api-error.ts";
import { storeKeyIdentity } from "../api-keys/key-caller.ts";
import { memberCaller } from "../installs/staff/member-endpoint.ts";
import { secretsMatch, sha256Hex } from "../platform/crypto/digest.ts";
import type { Caller, Identity } from "../platform/http/caller.ts";
import type { Incoming } from "../platform/http/endpoint.ts";
import { settings } from "../platform/settings/settings.ts";

const PARTNER_TOKEN = /^kpt_[A-Za-z0-9]{40}$/;

/** Any of the editor's credentials. The bearer comes last, because supabase-js always sends one. */
export async function editorCaller(incoming: Incoming): Promise<Caller> {
  const { headers, trace } = incoming;
  const apiKey = headers.get("x-api-key");
  if (apiKey) return { identity: keyIdentity(apiKey), trace };

  const serviceKey = headers.get("x-kustomizer-service-key");
  if (!serviceKey) return await memberCaller(incoming);
  if (secretsMatch(serviceKey, settings.serviceKey)) return { identity: { kind: "service" }, trace };
  throw new ApiError("AUTHENTICATION_REQUIRED", { message: "x-kustomizer-service-key is not the service key." });
}

function keyIdentity(key: string): Identity {
  const storeKey = storeKeyIdentity(key);
  if (storeKey) return storeKey;
  if (PARTNER_TOKEN.test(key)) return { kind: "partner", hash: sha256Hex(key) };
  throw new ApiError("AUTHENTICATION_REQUIRED", { message: "x-api-key is not a store key or a partner token." });
}
