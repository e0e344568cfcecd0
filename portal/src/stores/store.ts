import type { UseQueryResult } from "@tanstack/react-query";
import type { Answer } from "../backend/api.ts";
import { useApiQuery } from "../backend/queries.ts";

export type StoreSummary = Answer<"owner_store_connections_get">["connections"][number];
export type StoreDetails = Answer<"store_get">["store"];

export function useStores(): UseQueryResult<Answer<"owner_store_connections_get">> {
  return useApiQuery("owner_store_connections_get", {});
}

/** Two stores may have one name, so whatever grants access gives the shop's address too. */
export function fullName({ name, shopify_domain }: Pick<StoreSummary, "name" | "shopify_domain">): string {
  return name === shopify_domain ? name : `${name} (${shopify_domain})`;
}

const collator = new Intl.Collator(undefined, { numeric: true });

export function byName(one: StoreSummary, other: StoreSummary): number {
  return collator.compare(one.name, other.name);
}
