import { keepPreviousData, type UseInfiniteQueryResult, useInfiniteQuery } from "@tanstack/react-query";
import { useSearchParams } from "wouter";
import { api } from "../../backend/api.ts";
import { PAGE_TYPE } from "../definitions.ts";
import { recentChanges } from "../recent-changes.ts";
import { LAST_SAVED, listViewOf, type Sort, sortNamed } from "./list-view.ts";
import { type ListedEntry, overlayChanges } from "./overlay-changes.ts";

export interface EntryList {
  /** The pages that have been read so far, as one list that is up to date. */
  entries: ListedEntry[];
  isWhole: boolean;
  /** What was searched for. The list of an earlier search is shown until the next has come. */
  search: string;
  /** How many the type has, if the shop lets us count them. Shopify's count lags as its list does. */
  total: { count: number; mayLag: boolean } | undefined;
}

/** A type's entries, as the address asks for them. */
export function useEntryList(domain: string, type: string): UseInfiniteQueryResult<EntryList> {
  const view = listViewOf(useSearchParams()[0]);
  const search = view.search.trim();
  return usePages({ domain, type, search, sort: sortNamed(view.sort), isCounted: !search });
}

export function useLastSavedPages(domain: string): UseInfiniteQueryResult<EntryList> {
  return usePages({ domain, type: PAGE_TYPE, search: "", sort: LAST_SAVED, isCounted: false });
}

interface Wanted {
  domain: string;
  type: string;
  search: string;
  sort: Sort;
  isCounted: boolean;
}

function usePages({ domain, type, search, sort, isCounted }: Wanted): UseInfiniteQueryResult<EntryList> {
  return useInfiniteQuery({
    queryKey: ["entries", domain, type, search, sort.value, isCounted],
    async queryFn({ pageParam: after, signal }) {
      const isFirst = after === null;
      const body = { domain, type, query: search, ...sort.order, after, with_count: isFirst && isCounted };
      const [page, changes] = await Promise.all([
        api.call("kustomizer_shopify_metaobject_list", body, { signal }),
        isFirst ? recentChanges(domain, type, signal) : [],
      ]);
      return { ...page, changes, search };
    },
    initialPageParam: null as string | null,
    getNextPageParam: (page) => page.next_after,
    select({ pages }): EntryList {
      const { changes = [], count, search = "" } = pages[0] ?? {};
      const listed = pages.flatMap((page) => page.metaobjects);
      const entries = overlayChanges(listed, changes, search);
      return {
        entries: sort.compare && changes.length > 0 ? entries.sort(sort.compare) : entries,
        isWhole: !pages.at(-1)?.next_after,
        search,
        total: typeof count === "number" ? { count, mayLag: changes.length > 0 } : undefined,
      };
    },
    placeholderData: keepPreviousData,
    // A list that was kept would show, for a moment, an entry that has just been deleted.
    gcTime: 0,
  });
}
