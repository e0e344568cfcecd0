import { ApiError } from "../api/api-error.ts";
import type { Metaobject, MetaobjectHandle } from "../api/content/entries.ts";
import { requireUsable } from "../credentials/credentials.ts";
import { shopifyClient } from "../credentials/shopify-client.ts";
import { sha256Hex } from "../platform/crypto/digest.ts";
import type { Caller } from "../platform/http/caller.ts";
import { waitForTurn } from "../platform/runtime/wait-for-turn.ts";
import type { ShopifyClient } from "../shopify/admin-api.ts";
import { getMetaobject } from "../shopify/metaobjects.ts";
import { EntryLease, LEASE_SECONDS } from "./entry-lease.ts";
import { type EntryPast, type OpenedStore, openStore, type StoreRequest } from "./open-store.ts";
import { recordChange, recordFound } from "./record-change.ts";
import { isResultOf, type Wanted } from "./repeats.ts";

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
  let before: Metaobject | null;
  let written: Result;
  try {
    const shopify = shopifyClient(store.credentials);
    const current = await getMetaobject(shopify, change.handle);
    const isRecorded = (current?.revision ?? null) === past.revision;
    const isStale = base !== undefined && base !== (current?.revision ?? null);

    // A repeat gets the answer that was lost, unless its work may have been undone where we could not see.
    if (isStale && past.answer && (isRecorded || isResultOf(current, change.wanted))) {
      await lease.release();
      return past.answer;
    }
    // The same request reached Shopify before, and its process never learnt or recorded that.
    const origin = base === null ? null : past.latest;
    const isResumed = past.was_interrupted && !isRecorded && isResultOf(current, change.wanted, origin);
    if (isStale && !isResumed) throw new ApiError("CONTENT_CONFLICT", { details: { metaobject: current } });
    if (current && !isRecorded && !isResumed) await recordFound(lease, current);

    before = isResumed ? origin : current;
    written = await change.write((operation) => shopify({ ...operation, guard: lease }), current);
  } catch (error) {
    await lease.release(error);
    throw error;
  }

  // A deletion that is resumed finds nothing left to delete.
  const result = written ?? before;
  await (result ? recordChange(store, lease, { ...change, before, result }) : lease.release());
  return result ?? written;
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
  const digest = sha256Hex(JSON.stringify({ action, base, wanted }));
  return waitForTurn("entry", MAX_WAIT_MS, async () => {
    const askedAt = performance.now();
    const store = await openStore(caller, request, { entry_key, lease_id, seconds: LEASE_SECONDS, base, digest });
    if (!store.entry) {
      // With no token there is nothing to wait for.
      requireUsable(store.credentials);
      return undefined;
    }
    lease.begin(store.id, askedAt);
    return { store, past: store.entry };
  });
}
