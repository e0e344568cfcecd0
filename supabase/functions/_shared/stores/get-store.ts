import { z } from "zod";
import type { Role } from "../api/fields.ts";
import { storeDetails } from "../api/stores.ts";
import { rpcAs } from "../platform/database/rpc.ts";
import type { Caller } from "../platform/http/caller.ts";
import { spellingsOf } from "./spellings.ts";

export const signedInUser = z.object({ id: z.string(), email: z.string() });
const found = storeDetails.extend({ store_id: z.string(), user: signedInUser });

export type SignedInUser = z.infer<typeof signedInUser>;

/** A store on which the signed-in caller has at least this role. */
export function getStore(caller: Caller, domain: string, role: Role): Promise<z.infer<typeof found>> {
  return rpcAs(caller, "get_store", { p_spellings: spellingsOf(domain), p_role: role }, found);
}
