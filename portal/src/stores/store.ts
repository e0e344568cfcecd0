import type { UseQueryResult } from "@tanstack/react-query";
import type { Answer } from "../backend/api.ts";
import { useApiQuery } from "../backend/queries.ts";

export type StoreSummary = Answer<"owner_store_connections_get">["connections"][number];
export type StoreDetails = Answer<"store_get">["store"];

export function useStores(): UseQueryResult<Answer<"owner_store_connections_get">> {
  return useApiQuery("owner_store_connections_get", {});
}

/** Links and calls name a store by `shopify_domain`. Its `domain` may fit two stores, or move to another shop. */
export function storePath(shopifyDomain: string): string {
  return `/app/stores/${encodeURIComponent(shopifyDomain)}`;
}

export function isWorking(store: StoreSummary): boolean {
  return store.connected && !store.needs_reconnect && !store.held;
}

/** Anybody else who reconnected a held store would be asked to take it from its owner. */
export function shouldReconnect(store: StoreSummary): boolean {
  return store.held ? store.role === "owner" : !isWorking(store);
}

/** Takes part of a name or of a domain, or a pasted address. */
export function matchesSearch(store: StoreSummary, search: string): boolean {
  const text = search.trim().toLowerCase();
  const host = text.replace(/^(https?:\/\/)?(admin\.shopify\.com\/store\/|www\.)?/, "").replace(/(?<=.)[/?#].*/, "");
  return store.name.toLowerCase().includes(text) || store.domain.includes(host) || store.shopify_domain.includes(host);
}
