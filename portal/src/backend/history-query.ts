import { type InfiniteData, type UseInfiniteQueryResult, useInfiniteQuery } from "@tanstack/react-query";
import { type Answer, api, type Body } from "./api.ts";

const PAGE_SIZE = 10;

type HistoryName = "store_activity_list" | "store_credits_get";

/** Reads a store's list that takes `before` and `limit`, newest first, and keeps the pages that it has read. */
export function useHistoryQuery<Name extends HistoryName>(
  name: Name,
  domain: string,
): UseInfiniteQueryResult<InfiniteData<Answer<Name>>> {
  return useInfiniteQuery({
    queryKey: ["history", name, domain],
    queryFn: ({ pageParam: before, signal }) =>
      api.call(name, { domain, before, limit: PAGE_SIZE } as Body<Name>, { signal }),
    initialPageParam: null as number | null,
    getNextPageParam: (page: Answer<HistoryName>) => page.next_before,
  });
}
