import * as z from "zod";
import { ApiError } from "../api/api-error.ts";
import { tokenKind } from "../api/fields.ts";

/** A store's credentials as they stood when they were read. `internal.credentials_json` makes it. */
export const credentials = z.object({
  store_id: z.string(),
  shopify_domain: z.string(),
  version: z.string(),
  sealed_tokens: z.string(),
  /** The sealed tokens of an install that crossed with this one. */
  rival_tokens: z.string().nullable(),
  token_kind: tokenKind,
  client_id: z.string().nullable(),
  needs_reconnect: z.boolean(),
  expired: z.boolean(),
  /** Close to expiry, with nobody refreshing it. */
  refresh_due: z.boolean(),
  failed_at: z.string().nullable(),
  failure_reason: z.string().nullable(),
});

export const optionalCredentials = credentials.nullable();

export type Credentials = z.infer<typeof credentials>;

export function requireUsable(found: Credentials | null): Credentials {
  if (!found) throw new ApiError("SHOPIFY_CREDENTIALS_NOT_FOUND");
  if (found.needs_reconnect) throw new ApiError("SHOPIFY_CREDENTIALS_RECONNECT_REQUIRED");
  return found;
}
