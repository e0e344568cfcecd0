import type { Trace } from "./trace.ts";

/** The person and the shop that an ID token names. */
export type StaffIdentity = { kind: "staff"; shopify_domain: string; staff_id: string };

/** What `internal.admit` takes. Keys travel as hashes, and the database decides whether they are known. */
export type Identity =
  | { kind: "user"; user_id: string; session_id: string | undefined }
  | { kind: "service"; email?: string }
  | { kind: "api_key" | "partner"; hash: string }
  | { kind: "partner_app"; slug: string }
  | StaffIdentity;

export interface Caller {
  identity: Identity;
  trace: Trace;
}

export interface StaffCaller extends Caller {
  identity: StaffIdentity;
  /** Beside the identity, so that it goes to Shopify and never to the database. */
  idToken: string;
}

export function isStaff(caller: Caller): caller is StaffCaller {
  return caller.identity.kind === "staff";
}

export function bearerToken(headers: Headers): string | undefined {
  return /^Bearer +(\S+)$/i.exec(headers.get("authorization") ?? "")?.[1];
}
