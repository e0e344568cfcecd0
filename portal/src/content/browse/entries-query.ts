import { keepPreviousData, type UseInfiniteQueryResult, useInfiniteQuery } from "@tanstack/react-query";
import { api } from "../../backend/api.ts";
import { recentChanges } from "../recent-changes.ts";
import { type ListedEntry, overlayChanges } from "./overlay-changes.ts";

/** The pages of a type's entries that have been read so far, as one list that is up to date. */
export function useEntries(domain: string, type: string, search: string): UseInfiniteQueryResult<ListedEntry[]> {
  return useInfiniteQuery({
    queryKey: ["entries", domain, type, search],
    async queryFn({ pageParam: after, signal }) {
      const [page, changes] = await Promise.all([
        api.call("kustomizer_shopify_metaobject_list", { domain, type, query: search, after }, { signal }),
        after === null ? recentChanges(domain, type, signal) : [],
      ]);
      return { ...page, changes };
    },
    initialPageParam: null as string | null,
    getNextPageParam: (page) => page.next_after,
    select: ({ pages }) =>
      overlayChanges(
        pages.flatMap((page) => page.metaobjects),
        pages.flatMap((page) => page.changes),
        search,
      ),
    placeholderData: keepPreviousData,
    // A list that was kept would show, for a moment, an entry that has just been deleted.
    gcTime: 0,
  });
}
