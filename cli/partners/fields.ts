import { z } from "zod";
import { email, line } from "../../supabase/functions/_shared/api/fields.ts";
import { partnerPermission } from "../../supabase/functions/_shared/api/partners.ts";
import { urlProblem } from "../../supabase/functions/_shared/partners/address.ts";
import { settings } from "../../supabase/functions/_shared/platform/settings/settings.ts";
import { UsageError } from "../errors.ts";
import { readLogo } from "./logo.ts";

const MAX_URL_LENGTH = 500;
/** Takes away a sync path or a logo. */
const NONE = "none";

const word = z.string().trim().toLowerCase();
const text = z.string().trim().max(MAX_URL_LENGTH);
const path = text.regex(/^\/(?!.*[#\\])[!-~]*$/, "must be a path that starts with /, and has no space, # or \\");
const baseUrl = text.refine(
  (url) => /^https?:\/\/[^\s?#\\]+$/i.test(url) && URL.canParse(url),
  "must be an address such as https://api.partner.example, with no query",
);

export const authMode = word.pipe(z.enum(["secret", "hmac"]));

/** What `add` sets and `update` changes. */
export const partnerFields = z.object({
  name: line(80),
  baseUrl,
  email,
  connect: word.pipe(z.enum(["nonce", "token"])).optional(),
  permission: z
    .string()
    .transform((typed) => typed.trim().toUpperCase().replace("-", "_"))
    .pipe(partnerPermission)
    .optional(),
  pathPrefix: path.refine((prefix) => !prefix.includes("?"), "must have no query").optional(),
  connectPath: path.optional(),
  verifyPath: path.optional(),
  approvedPath: path.optional(),
  disconnectPath: path.optional(),
  syncPath: z.preprocess((typed) => (typed === NONE ? null : typed), path.nullish()),
  syncDeletions: word.pipe(z.enum(["yes", "no"])).optional(),
  logo: z.string().optional(),
});

export const PARTNER_OPTIONS = {
  "--name <name>": "what merchants see",
  "--base-url <url>": "where we call the partner; public and https",
  "--email <email>": "the partner's contact",
  "--connect <mode>": "nonce (it gets our token; a new partner's default) or token (we get its own)",
  "--permission <level>": "READ_ONLY (a new partner's default) or READ_WRITE; existing connections keep theirs",
  "--path-prefix <path>": "what stands before /connect, /verify, /approved and /disconnect; /kustomizer at first",
  "--connect-path <path>": "in place of <prefix>/connect",
  "--verify-path <path>": "in place of <prefix>/verify",
  "--approved-path <path>": "in place of <prefix>/approved",
  "--disconnect-path <path>": "in place of <prefix>/disconnect",
  "--sync-path <path>": `where to send each saved metaobject, or ${NONE}`,
  "--sync-deletions <answer>": "yes sends deletions to the sync path too; no is a new partner's default",
  "--logo <file>": `a square PNG or SVG, or ${NONE}`,
};

/** As columns of `internal.partners`. What was not given is undefined, and so left out of the JSON. */
export async function partnerColumns(input: Partial<z.output<typeof partnerFields>>): Promise<Record<string, unknown>> {
  const prefixed = (name: string): string | undefined => input.pathPrefix?.replace(/\/*$/, () => `/${name}`);
  return {
    name: input.name,
    email: input.email,
    base_url: input.baseUrl && callableUrl(input.baseUrl),
    connect_mode: input.connect,
    permission: input.permission,
    connect_path: input.connectPath ?? prefixed("connect"),
    verify_path: input.verifyPath ?? prefixed("verify"),
    approved_path: input.approvedPath ?? prefixed("approved"),
    disconnect_path: input.disconnectPath ?? prefixed("disconnect"),
    sync_path: input.syncPath,
    syncs_deletions: input.syncDeletions && input.syncDeletions === "yes",
    logo: input.logo === undefined ? undefined : input.logo === NONE ? null : await readLogo(input.logo),
  };
}

/** A name is not resolved here: the partner may not be live yet, and each call checks it anyway. */
function callableUrl(typed: string): string {
  const url = new URL(typed);
  const problem = urlProblem(url, settings.partnerAllowLoopback);
  if (problem) throw new UsageError(`--base-url ${problem}.`);
  return url.href.replace(/\/+$/, "");
}
