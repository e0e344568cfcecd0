import type { ComponentType, ReactNode } from "react";
import { useCurrentStore } from "./current-store.ts";
import { type StoreSummary, useStores } from "./store.ts";

export interface ReadAheadProps {
  /** Calls the hooks that the page's parts will call, and shows nothing. */
  Reads: ComponentType<{ shop: string }>;
  /** Whether the page reads them of this store. It is taken to, until the list of stores has come. */
  when?(store: StoreSummary): boolean;
}

/** Starts all of a page's reads as soon as the address names a store, since each call in a chain may be a cold start. */
export function ReadAhead({ Reads, when = () => true }: ReadAheadProps): ReactNode {
  const { named, store } = useCurrentStore();
  const { isPending } = useStores();
  return named && (store ? when(store) : isPending) && <Reads shop={named} />;
}
