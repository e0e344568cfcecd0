import { ApiError, hasReason } from "../api/api-error.ts";
import type { Metaobject, MetaobjectHandle } from "../api/content/entries.ts";
import type { ShopifyClient } from "../shopify/admin-api.ts";
import { deleteMetaobject, getMetaobject, upsertMetaobject } from "../shopify/metaobjects.ts";
import type { WriteGuard } from "../shopify/transport.ts";
import type { EntryLease } from "./entry-lease.ts";
import { recordFound } from "./record-change.ts";
import { conflict, isResultOf, isStale, type Wanted } from "./repeats.ts";

/** What was read longer ago than this is read again before a write. */
const FRESH_FOR_MS = 1000;
/** Against an entry that a program keeps changing. */
const MAX_OUTSIDE_EDITS = 3;
/** The failures after which a write is known to have had no effect. */
const REFUSALS = [
  "SHOPIFY_THROTTLED",
  "SHOPIFY_USER_ERRORS",
  "SHOPIFY_SCOPES_MISSING",
  "SHOPIFY_SHOP_UNAVAILABLE",
  "SHOPIFY_CREDENTIALS_RECONNECT_REQUIRED",
] as const;

/** Ends an attempt to write, because the entry is no longer what it was. */
class Overtaken extends Error {}

/** Writes a leased entry, and only over a state that it has just read. Shopify's admin knows nothing of our lease. */
export class EntryWriter implements WriteGuard {
  /** The entry as it was last read. */
  current: Metaobject | null = null;
  /** The state that a write is made over. */
  before: Metaobject | null = null;
  readonly #shopify: ShopifyClient;
  readonly #lease: EntryLease;
  readonly #handle: MetaobjectHandle;
  readonly #base: string | null | undefined;
  #freshUntil = 0;
  #isSending = false;

  constructor(shopify: ShopifyClient, lease: EntryLease, handle: MetaobjectHandle, base: string | null | undefined) {
    this.#shopify = shopify;
    this.#lease = lease;
    this.#handle = handle;
    this.#base = base;
  }

  async read(): Promise<Metaobject | null> {
    this.current = await getMetaobject(this.#shopify, this.#handle);
    this.#freshUntil = performance.now() + FRESH_FOR_MS;
    return this.current;
  }

  /** Resolves to the entry as it was saved or deleted, or to null if there was none to delete. */
  async write(wanted: Wanted): Promise<Metaobject | null> {
    this.before = this.current;
    for (let outsideEdits = 0; outsideEdits < MAX_OUTSIDE_EDITS; outsideEdits++) {
      try {
        return await this.#send(wanted);
      } catch (error) {
        this.#endAttempt(hasReason(error, ...REFUSALS));
        if (!(error instanceof Overtaken)) throw error;
      }
      const { before, current } = this;
      const { mayHaveWritten } = this.#lease;
      if (mayHaveWritten && !wanted && current?.id !== before?.id) return before;
      if (mayHaveWritten && wanted && isResultOf(current, wanted, before)) return current;

      // Ours may have landed beside somebody else's edit, which history must not put down to our sender.
      const isInPlace = mayHaveWritten && isResultOf(current, wanted);
      if (!isInPlace && isStale(this.#base, current)) throw conflict(current, mayHaveWritten);
      if (current) await recordFound(this.#lease, current);
      this.before = current;
      if (isInPlace) return current;
    }
    throw new ApiError("SHOPIFY_UNAVAILABLE", { cause: "The entry kept changing in Shopify" });
  }

  async beforeWrite(lastFailure?: ApiError): Promise<() => void> {
    // A write that comes back here with no failure had its token refused.
    this.#endAttempt(!lastFailure || lastFailure.reason === "SHOPIFY_THROTTLED");
    await this.#lease.extend();
    if (performance.now() >= this.#freshUntil) {
      const current = await this.read();
      if (current?.id !== this.before?.id || current?.revision !== this.before?.revision) throw new Overtaken();
      await this.#lease.extend();
    }
    this.#freshUntil = 0;
    this.#isSending = true;
    return this.#lease.noteWrite();
  }

  #endAttempt(wasRefused: boolean): void {
    if (this.#isSending && wasRefused) this.#lease.noteRefusal();
    this.#isSending = false;
  }

  async #send(wanted: Wanted): Promise<Metaobject | null> {
    const guarded: ShopifyClient = (operation) => this.#shopify({ ...operation, guard: this });
    if (wanted) return await upsertMetaobject(guarded, { ...wanted, handle: this.#handle });
    if (this.before) await deleteMetaobject(guarded, this.before.id);
    return this.before;
  }
}
