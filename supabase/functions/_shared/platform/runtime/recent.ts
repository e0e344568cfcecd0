const MAX_ENTRIES = 1000;
const MAX_AGE_MS = 60_000;

/** What an isolate keeps for up to a minute, to save time. A decision about access never belongs here. */
export class Recent<Value> {
  readonly #entries = new Map<string, { value: Value; until: number }>();

  get(key: string): Value | undefined {
    const entry = this.#entries.get(key);
    return entry && Date.now() < entry.until ? entry.value : undefined;
  }

  /** `until` is in milliseconds since 1970. */
  set(key: string, value: Value, until: number = Number.POSITIVE_INFINITY): void {
    if (this.#entries.size >= MAX_ENTRIES) this.#entries.clear();
    this.#entries.set(key, { value, until: Math.min(until, Date.now() + MAX_AGE_MS) });
  }

  delete(key: string): void {
    this.#entries.delete(key);
  }
}
