import { ApiError, hasReason } from "../api/api-error.ts";
import type { Metaobject, MetaobjectHandle } from "../api/content/entries.ts";
import { requireUsable } from "../credentials/credentials.ts";
import { shopifyClient } from "../credentials/shopify-client.ts";
import { sha256Hex } from "../platform/crypto/digest.ts";
import { idempotencyOf } from "../platform/database/idempotency.ts";
import type { Caller } from "../platform/http/caller.ts";
import { waitForTurn } from "../platform/runtime/wait-for-turn.ts";
import { EntryLease, LEASE_SECONDS } from "./entry-lease.ts";
import { EntryWriter } from "./entry-writer.ts";
import { type EntryPast, type OpenedStore, openStore, type StoreRequest } from "./open-store.ts";
import { recordChange, recordFound } from "./record-change.ts";
import { conflict, isResultOf, isStale, type Wanted } from "./repeats.ts";

/** Long enough to outlast a process that died holding the lease, and short of the client's minute. */
const MAX_WAIT_MS = 1.5 * LEASE_SECONDS * 1000;

export interface Change<Asked extends Wanted> {
  action: "saved" | "restored" | "deleted";
  handle: MetaobjectHandle;
  wanted: Asked;
  /** For a change that may settle for less than `wanted`. */
  write?(writer: EntryWriter): Promise<Metaobject | null>;
}

interface Changed<Entry = Metaobject | null> {
  /** As it was saved or deleted. Null if there was none to delete. */
  metaobject: Entry;
  superseded?: true;
}

type Request = StoreRequest & {
  base_revision?: string | null | undefined;
  idempotency_key?: string | null | undefined;
};

/** The path of every change: lease the entry, read it, compare, write, record. */
export function changeEntry(caller: Caller, request: Request, change: Change<null>): Promise<Changed>;
export function changeEntry(
  caller: Caller,
  request: Request,
  change: Change<NonNullable<Wanted>>,
): Promise<Changed<Metaobject>>;
export async function changeEntry(caller: Caller, request: Request, change: Change<Wanted>): Promise<Changed> {
  const { base_revision: base } = request;
  const { wanted, write = (writer) => writer.write(wanted) } = change;
  const lease = new EntryLease(change.handle);
  const { store, past } = await takeTurn(caller, request, change, lease);
  try {
    const writer = new EntryWriter(shopifyClient(store.credentials), lease, change.handle, base);
    const current = await writer.read();
    const isRecorded = (current?.revision ?? null) === past.revision;

    // Without a key, the same values are a repeat unless their work may have been undone where we could not see.
    const isSameAgain = past.answer && isStale(base, current) && (isRecorded || isResultOf(current, wanted));
    if (isSameAgain || past.earlier === "made" || past.earlier === "needless") {
      const answer = firstAnswer(past, wanted, current);
      await lease.release();
      return answer;
    }
    // The same request reached Shopify before, and its process never learnt or recorded that.
    const origin = base === null ? null : past.latest;
    const resumed = past.was_interrupted && !isRecorded && isResultOf(current, wanted, origin) && (current ?? origin);
    if (resumed) {
      const foundDeleted = !origin && Boolean(past.revision);
      await recordChange(store, lease, { ...change, before: origin, result: resumed, foundDeleted });
      return { metaobject: resumed };
    }
    // With no base, an attempt that is in doubt goes by what history had.
    const hasMoved = base === undefined ? past.earlier === "in_doubt" && !isRecorded : isStale(base, current);
    if (hasMoved || past.earlier === "overtaken") throw conflict(current, Boolean(past.earlier));
    if (current && !isRecorded) await recordFound(lease, current);

    const result = await write(writer);
    const { before } = writer;
    const foundDeleted = !before && Boolean(current ?? past.revision);
    if (result) await recordChange(store, lease, { ...change, before, result, foundDeleted });
    else await lease.release({ wasNeedless: true });
    const isMadeAgain = !wanted && writer.current && writer.current.id !== result?.id;
    return { metaobject: result, ...(isMadeAgain && { superseded: true }) };
  } catch (error) {
    await lease.release();
    // Callers take a 429 to mean that nothing was done.
    const isInDoubt = lease.mayHaveWritten && hasReason(error, "SHOPIFY_THROTTLED");
    throw isInDoubt ? new ApiError("SHOPIFY_UNAVAILABLE", { cause: error }) : error;
  }
}

function firstAnswer({ answer, earlier }: EntryPast, wanted: Wanted, current: Metaobject | null): Changed {
  if (!answer && earlier === "made") {
    const message =
      "This change was made, and so many since that history no longer has it. Start from what is there now.";
    throw conflict(current, true, message);
  }
  const stands = current?.revision === (wanted ? answer?.revision : undefined);
  return { metaobject: answer, ...(!stands && { superseded: true }) };
}

/** Each attempt is a whole access check, so nobody goes ahead on a role that they lost while they waited. */
function takeTurn(
  caller: Caller,
  request: Request,
  { action, wanted }: Change<Wanted>,
  lease: EntryLease,
): Promise<{ store: OpenedStore; past: EntryPast }> {
  const { entry_key, lease_id } = lease.names;
  const { base_revision: base } = request;
  const idempotency = idempotencyOf(action, request);
  const known = idempotency ? { idempotency } : { base, digest: sha256Hex(JSON.stringify({ action, base, wanted })) };
  return waitForTurn("entry", MAX_WAIT_MS, async () => {
    const askedAt = performance.now();
    const store = await openStore(caller, request, { entry_key, lease_id, seconds: LEASE_SECONDS, ...known });
    if (!store.entry) {
      // With no token there is nothing to wait for.
      requireUsable(store.credentials);
      return undefined;
    }
    lease.begin(store.id, store.entry.request, askedAt);
    return { store, past: store.entry };
  });
}
