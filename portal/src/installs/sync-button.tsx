import { RefreshCw } from "lucide-react";
import type { ReactNode } from "react";
import { useApiMutation } from "../backend/queries.ts";
import { Button } from "../ui/button.tsx";

export type Sync = ReturnType<typeof useApiMutation<"sync_owner_stores_from_legacy">>;

/** A page holds this, so that the results outlast the empty state or warning whose button started it. */
export function useSync(): Sync {
  return useApiMutation("sync_owner_stores_from_legacy");
}

export function SyncButton({ sync }: { sync: Sync }): ReactNode {
  return (
    <Button icon={RefreshCw} pending={sync.isPending} onClick={() => sync.mutate({})}>
      Refresh linked stores
    </Button>
  );
}
