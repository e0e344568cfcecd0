import { keepPreviousData, type UseQueryResult } from "@tanstack/react-query";
import { type ComponentProps, useState } from "react";
import type { Pagination } from "../ui/pagination.tsx";
import type { Answer, Body } from "./api.ts";
import { useApiQuery } from "./queries.ts";

const PAGE_SIZE = 25;

type PagedName = "team_list" | "organization_list" | "organization_store_list";

/** Reads a list that takes `offset` and `limit`, a page at a time. */
export function usePagedQuery<Name extends PagedName>(
  name: Name,
  body: Body<Name>,
): { query: UseQueryResult<Answer<Name>>; pagination: ComponentProps<typeof Pagination> } {
  const [page, setPage] = useState(1);
  const range = { offset: (page - 1) * PAGE_SIZE, limit: PAGE_SIZE };
  const query = useApiQuery(name, { ...body, ...range }, { placeholderData: keepPreviousData });
  const total = query.data?.total ?? 0;
  // The last row of the last page has gone.
  if (query.data && !query.isFetching && page > 1 && range.offset >= total) setPage(page - 1);
  return { query, pagination: { page, pageSize: PAGE_SIZE, total, onChange: setPage } };
}
