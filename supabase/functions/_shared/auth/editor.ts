import { ApiError } from "../api/api-error.ts";
import { secretsMatch, sha256Hex } from "../crypto/digest.ts";
import type { Incoming } from "../http/endpoint.ts";
import { settings } from "../settings/settings.ts";
import type { Caller, Identity } from "./caller.ts";
import { bearsIdToken, staffCaller } from "./staff.ts";
import { storeKeyIdentity } from "./store-key.ts";
import { userCaller } from "./user.ts";

const PARTNER_TOKEN = /^kpt_[A-Za-z0-9]{40}$/;

/** Any of the editor's credentials. The bearer comes last, because supabase-js always sends one. */
export async function editorCaller(incoming: Incoming): Promise<Caller> {
  const { headers, trace } = incoming;
  const apiKey = headers.get("x-api-key");
  if (apiKey) return { identity: keyIdentity(apiKey), trace };

  const serviceKey = headers.get("x-kustomizer-service-key");
  if (!serviceKey) return await (bearsIdToken(headers) ? staffCaller(incoming) : userCaller(incoming));
  if (secretsMatch(serviceKey, settings.serviceKey)) return { identity: { kind: "service" }, trace };
  throw new ApiError("AUTHENTICATION_REQUIRED", { message: "x-kustomizer-service-key is not the service key." });
}

function keyIdentity(key: string): Identity {
  const storeKey = storeKeyIdentity(key);
  if (storeKey) return storeKey;
  if (PARTNER_TOKEN.test(key)) return { kind: "partner", hash: sha256Hex(key) };
  throw new ApiError("AUTHENTICATION_REQUIRED", { message: "x-api-key is not a store key or a partner token." });
}
