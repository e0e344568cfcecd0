import { type Credentials, requireUsable } from "../credentials/credentials.ts";
import { earlyClient } from "../credentials/shopify-client.ts";
import type { Caller } from "../platform/http/caller.ts";
import { Recent } from "../platform/runtime/recent.ts";
import type { ShopifyClient } from "../shopify/admin-api.ts";
import { type OpenedStore, openStore, type StoreRequest } from "./open-store.ts";

/** By caller and store. It says which token to start a read with, and never who may have the answer. */
const lastReads = new Recent<Credentials>();

/** Reads from Shopify. For a caller who has just read this store, that begins beside the access check, and not after it. */
export async function readStore<Result>(
  caller: Caller,
  request: StoreRequest,
  read: (shopify: ShopifyClient, store: Promise<OpenedStore>) => Promise<Result>,
): Promise<Result> {
  const pair = JSON.stringify([caller.identity, request.email, request.domain]);
  const opening = openStore(caller, request, "read");
  const checked = opening.then((store) => requireUsable(store.credentials));
  const reading = read(earlyClient(checked, lastReads.get(pair)), opening);
  // The check's refusal comes before any failure of the read.
  reading.catch(() => {});
  try {
    const credentials = await checked;
    if (credentials.expired) lastReads.delete(pair);
    else lastReads.set(pair, credentials);
    return await reading;
  } catch (error) {
    lastReads.delete(pair);
    throw error;
  }
}
