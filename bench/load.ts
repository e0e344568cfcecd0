import type { Contender } from "./contenders.ts";
import type { BenchStore } from "./rig.ts";

export const CALLERS = 32;

export interface Load {
  perSecond: number;
  errors: number;
}

/** 32 callers, each sending its next request as soon as it has an answer, while `goOn` says so. */
export async function applyLoad(
  contender: Contender,
  stores: BenchStore[],
  goOn: (sent: number) => boolean,
): Promise<Load> {
  const startedAt = performance.now();
  let sent = 0;
  let errors = 0;
  async function caller(): Promise<void> {
    while (goOn(sent)) await contender.read(storeAt(stores, sent++)).catch(() => errors++);
  }
  await Promise.all(Array.from({ length: CALLERS }, caller));
  return { perSecond: ((sent - errors) * 1000) / (performance.now() - startedAt), errors };
}

export function storeAt(stores: BenchStore[], turn: number): BenchStore {
  const store = stores[turn % stores.length];
  if (!store) throw new Error("The benchmark has no stores.");
  return store;
}
