import * as z from "zod";
import { actorKind, type Role } from "../api/fields.ts";
import { storeDetails } from "../api/stores.ts";
import { rpcAs } from "../platform/database/rpc.ts";
import type { Caller } from "../platform/http/caller.ts";
import { spellingsOf } from "./spellings.ts";

const found = storeDetails.extend({
  store_id: z.string(),
  has_published: z.boolean(),
  actor: z.object({ kind: actorKind, name: z.string().nullable(), person_id: z.string() }),
});

/** A store on which the caller has at least this role. */
export function getStore(caller: Caller, domain: string, role: Role): Promise<z.infer<typeof found>> {
  return rpcAs(caller, "get_store", { p_spellings: spellingsOf(domain), p_role: role }, found);
}
