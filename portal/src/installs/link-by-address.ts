import { type UseQueryResult, useQuery } from "@tanstack/react-query";
import type { SyncedStore } from "../../../supabase/functions/_shared/api/legacy.ts";
import { api } from "../backend/api.ts";
import { rereadStores } from "../backend/queries.ts";

/** Finds the stores that were installed in another browser, by a shop whose own address is this account's. */
export function useLinkByAddress(enabled: boolean): UseQueryResult<SyncedStore[]> {
  return useQuery({
    queryKey: ["link-by-address"],
    async queryFn() {
      // An import may end the old app's token, so that waits until it is asked for.
      const { stores } = await api.call("sync_owner_stores_from_legacy", { link_only: true });
      if (stores.length > 0) await rereadStores();
      return stores;
    },
    enabled,
    staleTime: "static",
    gcTime: 0,
  });
}
