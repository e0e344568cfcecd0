export interface Figure {
  measure: string;
  /** What the target is about. */
  value: number;
  unit: "x" | "calls" | "errors" | "scans" | "s" | "MB";
  /** Absent for a figure that is only reported. */
  target?: { atMost: number } | { atLeast: number };
  /** The readings that it was worked out from. */
  from?: Record<string, number>;
}

export function isMet({ value, target }: Figure): boolean | undefined {
  return target && ("atMost" in target ? value <= target.atMost : value >= target.atLeast);
}

export function percentile(samples: number[], share: number): number {
  return samples.toSorted((a, b) => a - b)[Math.floor((samples.length - 1) * share)] ?? Number.NaN;
}

export async function milliseconds(work: () => Promise<unknown>): Promise<number> {
  const startedAt = performance.now();
  await work();
  return performance.now() - startedAt;
}

/** Takes each contender's readings in turn, and rotates the order, so that drift falls on all of them alike. */
export async function interleave<Name extends string, Reading>(
  rounds: number,
  contenders: Record<Name, (round: number) => Promise<Reading>>,
): Promise<Record<Name, Reading[]>> {
  const entries = Object.entries<(round: number) => Promise<Reading>>(contenders);
  const readings = new Map(entries.map(([name]) => [name, [] as Reading[]]));
  for (let round = 0; round < rounds; round++) {
    const first = round % entries.length;
    for (const [name, read] of [...entries.slice(first), ...entries.slice(0, first)]) {
      readings.get(name)?.push(await read(round));
    }
  }
  return Object.fromEntries(readings) as Record<Name, Reading[]>;
}
