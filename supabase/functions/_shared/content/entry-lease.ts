import * as z from "zod";
import { ApiError } from "../api/api-error.ts";
import type { MetaobjectHandle } from "../api/content/entries.ts";
import { entryKey } from "../api/content/entry-key.ts";
import { nothing, rpc } from "../platform/database/rpc.ts";
import { logFailure } from "../platform/runtime/log.ts";

export const LEASE_SECONDS = 30;
/** How long after it was sent a write may still land, for all we know. We stop waiting for its answer well before. */
const LANDING_MS = 15_000;

/** The sole right to change one entry, across processes. `open_store` grants it. */
export class EntryLease {
  readonly #id = crypto.randomUUID();
  readonly #key: string;
  #storeId = "";
  #request = "";
  #endsAt = 0;
  /** Whether a write was sent that Shopify is not known to have refused. */
  #mayHaveWritten = false;
  #mayHaveWrittenEarlier = false;
  /** When each write that has had no answer was sent. */
  readonly #unanswered = new Set<{ sentAt: number }>();

  constructor(handle: MetaobjectHandle) {
    this.#key = entryKey(handle);
  }

  /** What names it to the database. */
  get names(): { store_id: string; entry_key: string; lease_id: string; request: string } {
    return { store_id: this.#storeId, entry_key: this.#key, lease_id: this.#id, request: this.#request };
  }

  get mayHaveWritten(): boolean {
    return this.#mayHaveWritten;
  }

  /** How long the entry must stay closed to others, because a write of ours may yet land. */
  get secondsInDoubt(): number {
    const landsBy = [...this.#unanswered].map(({ sentAt }) => sentAt + LANDING_MS);
    return Math.ceil(Math.max(0, ...landsBy.map((time) => time - performance.now())) / 1000);
  }

  /** `askedAt` is from before the database was asked, so the lease ends here no later than there. */
  begin(storeId: string, request: string, askedAt: number): void {
    this.#storeId = storeId;
    this.#request = request;
    this.#endsAt = askedAt + LEASE_SECONDS * 1000;
  }

  /** Makes sure that a write which is sent now lands within the lease. */
  async extend(): Promise<void> {
    const askedAt = performance.now();
    if (askedAt + LANDING_MS <= this.#endsAt) return;
    if (!(await rpc("renew_entry_lease", { p_lease: this.names, p_seconds: LEASE_SECONDS }, z.boolean()))) {
      throw new ApiError("SHOPIFY_UNAVAILABLE", { cause: "The change took so long that another has the entry" });
    }
    this.begin(this.#storeId, this.#request, askedAt);
  }

  /** Call what it returns once Shopify is done with the write. */
  noteWrite(): () => void {
    const write = { sentAt: performance.now() };
    this.#mayHaveWrittenEarlier = this.#mayHaveWritten;
    this.#mayHaveWritten = true;
    this.#unanswered.add(write);
    return () => this.#unanswered.delete(write);
  }

  /** The last write is known to have had no effect. */
  noteRefusal(): void {
    this.#mayHaveWritten = this.#mayHaveWrittenEarlier;
  }

  /** For a change that has nothing to record. If this fails too, the lease lapses. */
  async release({ wasNeedless = false }: { wasNeedless?: boolean } = {}): Promise<void> {
    const args = {
      p_lease: this.names,
      p_may_have_written: this.#mayHaveWritten,
      p_after_seconds: this.secondsInDoubt,
      p_was_needless: wasNeedless,
    };
    await rpc("release_entry", args, nothing).catch((error) => logFailure("release_entry", error));
  }
}
