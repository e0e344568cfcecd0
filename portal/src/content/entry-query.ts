import { type UseQueryResult, useQuery } from "@tanstack/react-query";
import type { Metaobject, MetaobjectHandle } from "../../../supabase/functions/_shared/api/content/entries.ts";
import { entryKey } from "../../../supabase/functions/_shared/api/content/entry-key.ts";
import { api } from "../backend/api.ts";
import { queryClient } from "../backend/queries.ts";
import { useCutOff } from "./cut-off.ts";

export function useEntry(domain: string, handle: MetaobjectHandle): UseQueryResult<{ metaobject: Metaobject | null }> {
  const query = useQuery({
    queryKey: ["entry", domain, entryKey(handle)],
    queryFn: ({ signal }) => api.call("kustomizer_shopify_metaobject_get", { domain, handle }, { signal }),
  });
  useCutOff(query.error);
  return query;
}

/** Shows what an answer said of an entry, without waiting to read it again. */
export function rememberEntry(domain: string, handle: MetaobjectHandle, metaobject: Metaobject | null): void {
  queryClient.setQueryData(["entry", domain, entryKey(handle)], { metaobject });
}
