import { type InfiniteData, type UseInfiniteQueryResult, useInfiniteQuery } from "@tanstack/react-query";
import type { MetaobjectHandle } from "../../../../supabase/functions/_shared/api/content/entries.ts";
import { type Answer, api } from "../../backend/api.ts";

/** An entry's history or, with no handle, the whole store's. */
export function useVersions(
  domain: string,
  handle: MetaobjectHandle | undefined,
  onlyDeleted: boolean,
): UseInfiniteQueryResult<InfiniteData<Answer<"kustomizer_history_list">>> {
  const body = { domain, handle, deleted: onlyDeleted };
  return useInfiniteQuery({
    queryKey: ["versions", body],
    queryFn: ({ pageParam: before, signal }) => api.call("kustomizer_history_list", { ...body, before }, { signal }),
    initialPageParam: null as number | null,
    getNextPageParam: (page) => page.next_before,
    gcTime: 0,
  });
}
