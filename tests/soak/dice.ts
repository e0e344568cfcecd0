import { hash } from "node:crypto";

/** Choices that the same seed repeats. */
export class Dice {
  readonly #seed: string;
  #rolls = 0;

  constructor(seed: string) {
    this.#seed = seed;
  }

  chance(probability: number) {
    return this.#roll() < probability;
  }

  /** Undefined if there is nothing to pick from. */
  pick<T>(choices: readonly T[]): T {
    return choices[Math.floor(this.#roll() * choices.length)];
  }

  sample<T>(choices: readonly T[], count: number) {
    const left = [...choices];
    return choices.slice(0, count).flatMap(() => left.splice(Math.floor(this.#roll() * left.length), 1));
  }

  #roll() {
    return hash("sha256", `${this.#seed}/${this.#rolls++}`, "buffer").readUInt32BE() / 2 ** 32;
  }
}
