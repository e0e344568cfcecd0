import { z } from "zod";
import { storeDetails } from "../../supabase/functions/_shared/api/stores.ts";
import { describeLicense } from "../accounts/license-command.ts";
import { table } from "../terminal.ts";
import type { Store } from "./find-store.ts";

const listed = storeDetails.omit({ role: true });

export const storePage = z.object({ stores: z.array(listed), next_after: z.string().nullable() });

export function showStore({ store }: { store: Store }): string {
  const facts = table([
    ["Domain", store.domain],
    ["Name", store.name],
    ["Shop", store.shopify_domain],
    ["All domains", store.domains.join(", ")],
    ["Owner", store.owner_email],
    ["Licence", store.license && describeLicense(store.license)],
    ["Shopify", stateOf(store)],
    ["Token", store.token_kind],
    ["Scopes", store.scopes?.join(", ")],
    ["Last validated", store.last_validated_at],
  ]);
  const hold =
    store.held && "The shop may have changed hands, so nobody can use this store. `store transfer` ends the hold.";
  const members = store.members.map((member) => [member.email, member.role, member.status]);
  return [facts, hold, members.length > 0 && table([["Member", "Role", "Status"], ...members])]
    .filter(Boolean)
    .join("\n\n");
}

export function showStores({ stores, next_after }: z.infer<typeof storePage>): string {
  if (stores.length === 0) return "No store matches.";
  const rows = stores.map((store) => [store.domain, store.shopify_domain, store.owner_email, stateOf(store)]);
  const more = next_after ? `\n\nFor the next page, add --after ${next_after}` : "";
  return table([["Domain", "Shop", "Owner", "Shopify"], ...rows]) + more;
}

function stateOf({ connected, needs_reconnect, held }: z.infer<typeof listed>): string {
  if (!connected) return "disconnected";
  return needs_reconnect ? "needs reconnecting" : held ? "held" : "connected";
}
