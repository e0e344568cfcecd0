// A thread of its own, since a timer would be silent while the main one waits for npm or loads modules.
import { writeSync } from "node:fs";
import { workerData } from "node:worker_threads";

/** @type {{ name: string, began: number, everyMs: number, ended: Int32Array }} */
const { name, began, everyMs, ended } = workerData;
const doing = name.charAt(0).toLowerCase() + name.slice(1);

while (Atomics.wait(ended, 0, 0, everyMs) === "timed-out") {
  // A worker's console goes by way of the main thread.
  writeSync(2, `  still ${doing} (${Math.round((Date.now() - began) / 1000)} s)\n`);
}
