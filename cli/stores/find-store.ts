import { z } from "zod";
import { ApiError } from "../../supabase/functions/_shared/api/api-error.ts";
import { storeDetails } from "../../supabase/functions/_shared/api/stores.ts";
import { spellingsOf } from "../../supabase/functions/_shared/stores/spellings.ts";
import type { Database } from "../target/database.ts";

const store = storeDetails.omit({ role: true }).extend({
  store_id: z.string(),
  members: z.array(z.object({ email: z.string(), role: z.string(), status: z.string() })),
});

export type Store = z.infer<typeof store>;

/** The store that has this normalized domain among its names. */
export async function findStore(database: Database, domain: string): Promise<Store> {
  const found = await database.value(
    store.nullable(),
    `select internal.describe_store(store) || jsonb_build_object('members', array(
       select jsonb_build_object('email', email, 'role', role, 'status', status)
       from public.store_users where store_id = store.id order by status desc, role desc, email
     ))
     from public.stores as store where id = (select internal.resolve_store($1))`,
    [spellingsOf(domain)],
  );
  if (found) return found;
  const message = `No store has the domain ${domain}. A legacy shop becomes a store once it is synced or installed.`;
  throw new ApiError("STORE_NOT_FOUND", { message });
}
