import type { Trace } from "../http/trace.ts";

/** What `internal.admit` takes. Keys travel as hashes, and the database decides whether they are known. */
export type Identity =
  | { kind: "user"; user_id: string }
  | { kind: "service"; email?: string }
  | { kind: "api_key" | "partner"; hash: string };

export interface Caller {
  identity: Identity;
  trace: Trace;
}

export function bearerToken(headers: Headers): string | undefined {
  return /^Bearer +(\S+)$/i.exec(headers.get("authorization") ?? "")?.[1];
}
