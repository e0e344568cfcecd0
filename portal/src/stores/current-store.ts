import { useEffect } from "react";
import { useLocation, useSearchParams } from "wouter";
import { storeNamedIn } from "../../hosting/paths.ts";
import { isEmbedded } from "../backend/host.ts";
import { type StoreSummary, useStores } from "./store.ts";

const LAST_STORE = "kustomizer-last-store";

let lastShown: string | null = null;

interface CurrentStore {
  /** As the address spells it, if it names a store. */
  named: string | undefined;
  /** Undefined while the stores load, if there are none, or if the address names another. */
  store: StoreSummary | undefined;
  /** What links should name. */
  shop: string | undefined;
}

/** The store that the address names. Where it names none: the one that was shown last, or else the first. */
export function useCurrentStore(): CurrentStore {
  const [path] = useLocation();
  const named = storeNamedIn(path, useSearchParams()[0]);
  const stores = useStores().data?.connections;
  const find = (shop: string | null): StoreSummary | undefined => stores?.find((each) => each.shopify_domain === shop);
  const usual = find(recall()) ?? stores?.[0];
  const store = named ? find(named) : usual;
  const shown = named && store?.shopify_domain;

  useEffect(() => {
    if (shown) remember(shown);
  }, [shown]);

  return { named, store, shop: stores ? (store ?? usual)?.shopify_domain : named };
}

/** This tab's own choice comes before another tab's. A browser may refuse storage, and then only a reload forgets. */
function recall(): string | null {
  try {
    lastShown ??= isEmbedded ? null : (sessionStorage.getItem(LAST_STORE) ?? localStorage.getItem(LAST_STORE));
  } catch {}
  return lastShown;
}

function remember(shop: string): void {
  lastShown = shop;
  try {
    if (!isEmbedded) for (const storage of [sessionStorage, localStorage]) storage.setItem(LAST_STORE, shop);
  } catch {}
}
