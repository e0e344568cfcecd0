import { type UseMutationResult, useMutation } from "@tanstack/react-query";
import { RefreshCw } from "lucide-react";
import type { ReactNode } from "react";
import { type Answer, api } from "../backend/api.ts";
import { queryClient } from "../backend/queries.ts";
import { Button } from "../ui/button.tsx";

type Synced = Answer<"sync_owner_stores_from_legacy">;

export type Sync = UseMutationResult<Pick<Synced, "stores" | "skipped">, Error, void>;

/** A page holds this, so that the results outlast the empty state or warning whose button started it. */
export function useSync(): Sync {
  return useMutation({ mutationFn: () => syncAll(), onSettled: () => queryClient.invalidateQueries() });
}

/** One call takes only so many shops, and names those that it left. */
async function syncAll(only?: string[]): Promise<Pick<Synced, "stores" | "skipped">> {
  const { stores, skipped } = await api.call("sync_owner_stores_from_legacy", { only });
  const left = skipped.filter(({ reason }) => reason === "OUT_OF_TIME");
  if (left.length === 0 || left.length >= (only?.length ?? Number.POSITIVE_INFINITY)) return { stores, skipped };
  const rest = await syncAll(left.map(({ domain }) => domain));
  return {
    stores: [...stores, ...rest.stores],
    skipped: [...skipped.filter((shop) => !left.includes(shop)), ...rest.skipped],
  };
}

export function SyncButton({ sync }: { sync: Sync }): ReactNode {
  return (
    <Button icon={RefreshCw} pending={sync.isPending} onClick={() => sync.mutate()}>
      Refresh linked stores
    </Button>
  );
}
