import { existsSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { probe } from "../doctor/probe.ts";

const HOSTED_API = "https://api.supabase.com";
const ADVICE: Record<number, string> = {
  401: "Check SUPABASE_ACCESS_TOKEN.",
  403: "The access token must be that of an owner or administrator of the project.",
  404: "Check the project's id.",
};

export class ManagementApiError extends Error {
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

/** Calls a path under one project. */
export type ManagementApi = (method: "GET" | "PATCH", path: string, body?: object) => Promise<unknown>;

/**
 * With the token and the address that the Supabase CLI would use. Undefined if there is no token, or it is in the
 * system's keychain, which only that CLI can read.
 */
export function managementApi(projectRef: string): ManagementApi | undefined {
  const token = cliSetting("SUPABASE_ACCESS_TOKEN", "access-token");
  if (!token) return undefined;
  const project = `${apiUrl()}/v1/projects/${projectRef}`;
  const headers = { authorization: `Bearer ${token}`, "content-type": "application/json" };
  return async (method, path, body) => {
    const { status, json, message } = await probe(project + path, { method, headers, body: JSON.stringify(body) });
    if (status === 200) return json;
    const said = `Supabase's Management API answered ${status} for the project ${projectRef}`;
    throw new ManagementApiError(status, `${said} (${message ?? "no message"}). ${ADVICE[status] ?? ""}`.trim());
  };
}

function apiUrl(): string {
  const profile = cliSetting("SUPABASE_PROFILE", "profile") ?? "supabase";
  if (profile === "supabase") return HOSTED_API;
  // The file may be YAML, TOML or JSON.
  const url = /^[^#\n]*\bapi_url["']?\s*[:=]\s*["']?(https?:[^\s"',}]+)/m.exec(textOf(profile) ?? "")?.[1];
  if (!url) throw new Error(`SUPABASE_PROFILE is ${profile}, which is not a file that has an api_url.`);
  return url.replace(/\/+$/, "");
}

/** From the environment, or else as `supabase login` saved it. */
function cliSetting(variable: string, file: string): string | undefined {
  const home = process.env.SUPABASE_HOME || join(homedir(), ".supabase");
  return process.env[variable]?.trim() || textOf(join(home, file))?.trim() || undefined;
}

function textOf(path: string): string | undefined {
  return existsSync(path) ? readFileSync(path, "utf8") : undefined;
}
