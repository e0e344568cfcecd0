import { z } from "zod";
import { invalidFields } from "../api/api-error.ts";
import { license, role } from "../api/fields.ts";
import type { Caller } from "../auth/caller.ts";
import { optionalCredentials } from "../credentials/credentials.ts";
import { rpcAs } from "../database/rpc.ts";
import { spellingsOf } from "../domains/spellings.ts";

const openedStore = z.object({
  id: z.string(),
  domain: z.string(),
  role,
  license,
  actor: z.object({ kind: z.string(), name: z.string().nullable() }),
  credentials: optionalCredentials,
});

export type OpenedStore = z.infer<typeof openedStore>;

/** The editor's one database call. `check` leaves the credentials in the database. */
export function openStore(
  caller: Caller,
  { domain, email }: { domain: string; email?: string | null | undefined },
  purpose: "check" | "read" | "write",
): Promise<OpenedStore> {
  return rpcAs(
    caller.identity.kind === "service" ? actingFor(caller, email) : caller,
    "open_store",
    {
      p_spellings: spellingsOf(domain),
      p_role: purpose === "write" ? "admin" : "reader",
      p_with_credentials: purpose !== "check",
    },
    openedStore,
  );
}

function actingFor({ trace }: Caller, email: string | null | undefined): Caller {
  if (!email) throw invalidFields([{ field: "email", message: "is required with the service key" }]);
  return { identity: { kind: "service", email }, trace };
}
