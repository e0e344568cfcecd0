import type { MetaobjectEntry, Shop } from "../state/model.ts";

interface Change {
  key: string;
  before: MetaobjectEntry | undefined;
  at: number;
  lagMs: number;
}

/** What lists read: a shop's entries without the changes of the last `indexLagMs`. A restart catches it up. */
export class SearchIndex {
  readonly #changes = new Map<Shop, Change[]>();

  /** Replaces an entry, or deletes it. Every change goes through here, so that every change lags. */
  write(shop: Shop, key: string, entry: MetaobjectEntry | undefined): void {
    this.#pending(shop).push({ key, before: shop.entries[key], at: Date.now(), lagMs: shop.settings.indexLagMs });
    if (entry) shop.entries[key] = entry;
    else delete shop.entries[key];
  }

  entries(shop: Shop, type: string): MetaobjectEntry[] {
    const indexed = new Map<string, MetaobjectEntry | undefined>(Object.entries(shop.entries));
    for (const { key, before } of this.#pending(shop).toReversed()) indexed.set(key, before);
    return [...indexed.values()].filter((entry): entry is MetaobjectEntry => entry?.type === type);
  }

  /** A shorter lag applies to the changes that wait; a longer one hides nothing again. */
  #pending(shop: Shop): Change[] {
    const changes = this.#changes.get(shop) ?? [];
    const now = Date.now();
    const waiting = changes.findIndex(({ at, lagMs }) => now < at + Math.min(lagMs, shop.settings.indexLagMs));
    changes.splice(0, waiting < 0 ? changes.length : waiting);
    this.#changes.set(shop, changes);
    return changes;
  }
}
