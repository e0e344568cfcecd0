import { ApiError } from "../api/api-error.ts";
import type { Metaobject, MetaobjectHandle } from "../api/content/entries.ts";
import { shopifyClient } from "../credentials/shopify-client.ts";
import { sha256Hex } from "../platform/crypto/digest.ts";
import type { Caller } from "../platform/http/caller.ts";
import { waitForTurn } from "../platform/runtime/wait-for-turn.ts";
import type { ShopifyClient } from "../shopify/admin-api.ts";
import { getMetaobject } from "../shopify/metaobjects.ts";
import { EntryLease, LEASE_SECONDS } from "./entry-lease.ts";
import { type EntryPast, type OpenedStore, openStore, type StoreRequest } from "./open-store.ts";
import { recordChange, recordFound } from "./record-change.ts";
import { holdsResult, mayHold, type Wanted } from "./repeats.ts";

/** Long enough to outlast a process that died holding the lease, and short of the client's minute. */
const MAX_WAIT_MS = 1.5 * LEASE_SECONDS * 1000;

export interface Change<Result> {
  action: "saved" | "restored" | "deleted";
  handle: MetaobjectHandle;
  wanted: Wanted;
  /** Resolves to the entry as it was saved or deleted, or to null if there was nothing to do. */
  write(shopify: ShopifyClient, current: Metaobject | null): Promise<Result>;
}

type Request = StoreRequest & { base_revision?: string | null | undefined };

/** The path of every change: lease the entry, read it, compare, write, record. */
export async function changeEntry<Result extends Metaobject | null>(
  caller: Caller,
  request: Request,
  change: Change<Result>,
): Promise<Result | Metaobject> {
  const { base_revision: base } = request;
  const lease = new EntryLease(change.handle);
  const { store, past } = await takeTurn(caller, request, change, lease);
  let isReleased = false;
  try {
    const shopify = shopifyClient(store.credentials);
    const current = await getMetaobject(shopify, change.handle);
    const isRecorded = (current?.revision ?? null) === past.revision;
    const isStale = base !== undefined && base !== (current?.revision ?? null);

    // A repeat gets the answer that was lost, unless its work may have been undone where we could not see.
    if (isStale && past.answer && (isRecorded || holdsResult(current, change.wanted, past.answer))) return past.answer;
    // The same request reached Shopify before, and its process never learnt or recorded that.
    const isResumed = isStale && past.was_interrupted && !isRecorded && mayHold(current, change.wanted);
    if (isStale && !isResumed) throw new ApiError("CONTENT_CONFLICT", { details: { metaobject: current } });

    const isOwnWork = isResumed && holdsResult(current, change.wanted);
    if (current && !isRecorded && !isOwnWork) await recordFound(lease, current);

    const written = await change.write((operation) => shopify({ ...operation, guard: lease }), current);
    const before = isResumed ? past.latest : current;
    // A deletion that is resumed finds nothing left to delete.
    const result = written ?? before;
    if (!result) return written;
    isReleased = true;
    await recordChange(store, lease, { ...change, before, result });
    return result;
  } finally {
    if (!isReleased) await lease.release();
  }
}

/** Each attempt is a whole access check, so nobody goes ahead on a role that they lost while they waited. */
function takeTurn(
  caller: Caller,
  request: Request,
  { action, wanted }: Change<unknown>,
  lease: EntryLease,
): Promise<{ store: OpenedStore; past: EntryPast }> {
  const { entry_key, lease_id } = lease.names;
  const { base_revision: base } = request;
  // Only a request with a base can be told from a new one that asks for the same.
  const digest = base === undefined ? null : sha256Hex(JSON.stringify([action, base, wanted]));
  return waitForTurn("entry", MAX_WAIT_MS, async () => {
    const askedAt = performance.now();
    const store = await openStore(caller, request, { entry_key, lease_id, seconds: LEASE_SECONDS, base, digest });
    if (!store.entry) return undefined;
    lease.begin(store.id, askedAt);
    return { store, past: store.entry };
  });
}
