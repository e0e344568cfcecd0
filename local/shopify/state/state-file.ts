import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";

const SAVE_DELAY_MS = 1000;

/** A JSON file that is saved shortly after a change, and replaced whole so that a crash cannot leave half of it. */
export class StateFile<State> {
  readonly #path: string;
  readonly #snapshot: () => State;
  #timer: NodeJS.Timeout | undefined;

  constructor(path: string, snapshot: () => State) {
    this.#path = path;
    this.#snapshot = snapshot;
    mkdirSync(dirname(path), { recursive: true });
  }

  read(): State | undefined {
    if (!existsSync(this.#path)) return undefined;
    try {
      return JSON.parse(readFileSync(this.#path, "utf8"));
    } catch {
      // The parser's own message would quote the file, which holds tokens.
      throw new Error(
        `The Shopify simulator cannot read ${this.#path}. Restore the file, or delete it to start empty.`,
      );
    }
  }

  saveSoon(): void {
    this.#timer ??= setTimeout(() => {
      try {
        this.save();
      } catch (error) {
        console.error(`The Shopify simulator could not save its state: ${error}`);
      }
    }, SAVE_DELAY_MS).unref();
  }

  save(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    const draft = `${this.#path}.tmp`;
    writeFileSync(draft, JSON.stringify(this.#snapshot()), { mode: 0o600 });
    renameSync(draft, this.#path);
  }
}
