import * as z from "zod";
import { sealedSecret } from "./secrets.ts";

const MAX_TOKEN_LENGTH = 4096;

/** What `internal.partner_json` gives. A partner has either `secret_hash` or `hmac_key`. */
export const partner = z.object({
  slug: z.string(),
  name: z.string(),
  connect_mode: z.enum(["nonce", "token"]),
  secret_hash: z.string().nullable(),
  hmac_key: sealedSecret.nullable(),
  base_url: z.string(),
  syncs_deletions: z.boolean(),
  paths: z.object({
    connect: z.string(),
    verify: z.string(),
    approved: z.string(),
    disconnect: z.string(),
    sync: z.string().nullable(),
  }),
});

export type Partner = z.infer<typeof partner>;

/** A partner's own token for a store. It must be fit to go back in a header. */
export const theirToken = z
  .string()
  .trim()
  .max(MAX_TOKEN_LENGTH)
  .regex(/^[ -~]+$/, "must be a token, in printable ASCII");
