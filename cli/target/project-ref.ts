import { z } from "zod";
import type { Environment } from "../../supabase/functions/_shared/platform/settings/reader.ts";
import { UsageError } from "../errors.ts";
import { databaseUrl } from "./database-url.ts";

/** The `options` entry and the `input` field of --project-ref. */
export const PROJECT_REF_FLAG = {
  option: { "--project-ref <ref>": "the project's id, if neither of its URLs holds it" },
  input: z
    .string()
    .trim()
    .regex(/^[a-z]{20}$/, "must be 20 lower-case letters")
    .optional(),
};

export function projectRef(env: Environment, given: string | undefined): string | undefined {
  const named = refOfApi(env) ?? refOfDatabase(env);
  if (given && named && given !== named) throw new UsageError(`These settings are for ${named}, not for ${given}.`);
  return given ?? named;
}

/** Undefined for a project on a custom domain. */
export function refOfApi(env: Environment): string | undefined {
  return /^([a-z]{20})\.supabase\.co$/.exec(URL.parse(env.SUPABASE_URL?.trim() ?? "")?.hostname ?? "")?.[1];
}

/** A direct connection names the project in its host, and a pooled one in its user. */
export function refOfDatabase(env: Environment): string | undefined {
  try {
    const { hostname, username } = databaseUrl(env);
    return (/^db\.([a-z]{20})\.supabase\.co$/.exec(hostname) ?? /\.([a-z]{20})$/.exec(username))?.[1];
  } catch {
    // Whatever needs the database says what is wrong with its URL.
    return undefined;
  }
}
