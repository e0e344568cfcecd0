// Runs before anything is installed, under the system's Node: plain JavaScript and built-in modules only.
import { Worker } from "node:worker_threads";

const REMINDER_MS = 5000;

/** Names each step as it begins, and again for as long as it lasts. Whole lines suit a terminal and a log alike. */
export class Progress {
  #reminderMs;
  /** Shared with the step's reminder, which stops when this is no longer 0. */
  #ended = new Int32Array(new SharedArrayBuffer(4));

  /** @param {number} reminderMs */
  constructor(reminderMs = REMINDER_MS) {
    this.#reminderMs = reminderMs;
  }

  /**
   * Ends the step before.
   * @param {string} name such as "Starting Postgres"
   * @param {(line: string) => void} print takes the first line; reminders always go to stderr
   * @returns {void}
   */
  step(name, print = console.error) {
    this.end();
    print(`${name}...`);
    this.#ended = new Int32Array(new SharedArrayBuffer(4));
    const workerData = { name, began: Date.now(), everyMs: this.#reminderMs, ended: this.#ended };
    // A closed stderr is no reason for the step to fail.
    new Worker(new URL("progress-reminder.js", import.meta.url), { workerData, execArgv: [] })
      .on("error", () => {})
      .unref();
  }

  /** @returns {void} */
  end() {
    Atomics.store(this.#ended, 0, 1);
    Atomics.notify(this.#ended, 0);
  }
}
