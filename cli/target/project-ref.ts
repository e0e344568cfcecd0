import type { Environment } from "../../supabase/functions/_shared/platform/settings/reader.ts";

export const PROJECT_REF = /^[a-z]{20}$/;

/** Undefined for a project on a custom domain. */
export function refOfApi(env: Environment): string | undefined {
  return /^([a-z]{20})\.supabase\.co$/.exec(URL.parse(env.SUPABASE_URL?.trim() ?? "")?.hostname ?? "")?.[1];
}

/** A direct connection names the project in its host, and a pooled one in its user. */
export function refOfDatabase(env: Environment): string | undefined {
  const url = URL.parse(env.SUPABASE_DB_URL?.trim() ?? "");
  return (/^db\.([a-z]{20})\.supabase\.co$/.exec(url?.hostname ?? "") ??
    /\.([a-z]{20})$/.exec(url?.username ?? ""))?.[1];
}
