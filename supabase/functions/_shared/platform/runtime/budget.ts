/**
 * The work that a loop may still do. Hosted functions are killed after 2 seconds of CPU, which they cannot read, so work
 * is counted instead. A unit is about the CPU of one call to the database or to Shopify.
 */
export class Budget {
  #spent = 0;
  readonly #units: number;
  readonly #endsAt: number;

  constructor(units: number, ms: number) {
    this.#units = units;
    this.#endsAt = Date.now() + ms;
  }

  get spent(): number {
    return this.#spent;
  }

  get isOutOfTime(): boolean {
    return Date.now() >= this.#endsAt;
  }

  /** How many items of this cost may be begun. */
  affords(cost: number): number {
    return this.isOutOfTime ? 0 : Math.max(0, Math.floor((this.#units - this.#spent) / cost));
  }

  spend(units: number): void {
    this.#spent += units;
  }
}
