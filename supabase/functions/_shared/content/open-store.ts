import * as z from "zod";
import { hasReason, invalidFields } from "../api/api-error.ts";
import { license, role } from "../api/fields.ts";
import { optionalCredentials } from "../credentials/credentials.ts";
import { provisionStore } from "../installs/embedded/provision-store.ts";
import { asKnownStaff } from "../installs/staff/identify-staff.ts";
import { explainToStaff } from "../installs/staff/staff-caller.ts";
import type { Idempotency } from "../platform/database/idempotency.ts";
import { rpcAs } from "../platform/database/rpc.ts";
import { type Caller, isStaff, type StaffCaller } from "../platform/http/caller.ts";
import { spellingsOf } from "../stores/spellings.ts";
import { keptEntry } from "./kept-entry.ts";

/** What history knows of an entry that has been leased, and of the request that has the lease. */
const entryPast = z.object({
  request: z.string(),
  /** The newest version's. */
  revision: z.string().nullable(),
  /** What this request was answered with, if it was recorded before. */
  answer: keptEntry.nullable(),
  /**
   * What came of an earlier attempt with this idempotency key. One `in_doubt` may have written, and recorded nothing. It is
   * `overtaken` once another change has been made since.
   */
  earlier: z.enum(["made", "needless", "in_doubt", "overtaken"]).optional(),
  /** Whether this request had the lease before, and may have written without recording it. */
  was_interrupted: z.boolean(),
  /** If so, the newest version, unless that is a deletion. */
  latest: keptEntry.nullable(),
});

const openedStore = z.object({
  id: z.string(),
  domain: z.string(),
  shopify_domain: z.string(),
  role,
  license,
  actor: z.object({ kind: z.string(), name: z.string().nullable(), key: z.string(), id: z.string().nullable() }),
  credentials: optionalCredentials,
  /** Null unless the lease that was asked for is granted. */
  entry: entryPast.nullable(),
});

export type EntryPast = z.infer<typeof entryPast>;
export type OpenedStore = z.infer<typeof openedStore>;
export type StoreRequest = { domain: string; email?: string | null | undefined };

type LeaseRequest = { entry_key: string; lease_id: string; seconds: number } & (
  | { idempotency: Idempotency }
  | { base: string | null | undefined; digest: string }
);

/** The editor's one database call. `check` leaves the credentials in the database. A change asks for a lease. */
export function openStore(
  caller: Caller,
  { domain, email }: StoreRequest,
  purpose: "check" | "read" | LeaseRequest,
): Promise<OpenedStore> {
  const p_entry = typeof purpose === "object" ? purpose : undefined;
  const args = {
    p_spellings: spellingsOf(domain),
    p_role: p_entry ? ("admin" as const) : ("reader" as const),
    p_with_credentials: purpose !== "check",
    p_entry,
  };
  const openAs = (who: Caller): Promise<OpenedStore> => rpcAs(who, "open_store", args, openedStore);
  if (isStaff(caller)) return openAsStaff(caller, openAs, args.p_with_credentials).catch(explainToStaff);
  return openAs(caller.identity.kind === "service" ? actingFor(caller, email) : caller);
}

/** With managed installation, an editor call may be the first that we hear of an install. */
async function openAsStaff(
  caller: StaffCaller,
  openAs: (caller: Caller) => Promise<OpenedStore>,
  needsCredentials: boolean,
): Promise<OpenedStore> {
  try {
    const store = await asKnownStaff(caller, openAs);
    if (store.credentials || !needsCredentials) return store;
  } catch (error) {
    if (!hasReason(error, "STORE_NOT_FOUND")) throw error;
  }
  await provisionStore(caller, { p_for_editor: true });
  return await asKnownStaff(caller, openAs);
}

function actingFor({ trace }: Caller, email: string | null | undefined): Caller {
  if (!email) throw invalidFields([{ field: "email", message: "is required with the service key" }]);
  return { identity: { kind: "service", email }, trace };
}
