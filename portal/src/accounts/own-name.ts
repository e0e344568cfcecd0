import { useQuery } from "@tanstack/react-query";
import { api } from "../backend/api.ts";
import { queryClient } from "../backend/queries.ts";

const queryKey = ["own-name"];

/** Read once for each load, and nothing waits for it: a static query is left out when a change rereads the page. */
export function useOwnName(): string | null | undefined {
  const queryFn = async (): Promise<string | null> => (await api.call("account_get", {})).name;
  return useQuery({ queryKey, queryFn, staleTime: "static" }).data;
}

export function showOwnName(name: string | null): void {
  queryClient.setQueryData(queryKey, name);
}
