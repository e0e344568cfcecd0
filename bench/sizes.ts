export const FULL = {
  stores: 64,
  warmUpRequests: 2000,
  latencyRounds: 1000,
  delayedLatencyRounds: 300,
  slowLatencyRounds: 100,
  throughputRounds: 7,
  throughputMs: 1000,
  coldStarts: 21,
  legacyShops: 200,
  cpuRounds: 3,
  cpuLegacyShops: 300,
  scale: [10_000, 1_000_000],
  versions: [10_000, 1_000_000],
  scaleRounds: 2000,
  reencryption: [10_000, 100_000],
};

export type Sizes = typeof FULL;

/** Shows that everything runs. Its figures are too rough, and its tables too small, to hold against the targets. */
export const QUICK: Sizes = {
  stores: 8,
  warmUpRequests: 100,
  latencyRounds: 60,
  delayedLatencyRounds: 15,
  slowLatencyRounds: 8,
  throughputRounds: 1,
  throughputMs: 400,
  coldStarts: 1,
  legacyShops: 200,
  cpuRounds: 1,
  cpuLegacyShops: 70,
  scale: [1000, 5000],
  versions: [10_000, 20_000],
  scaleRounds: 100,
  reencryption: [300, 3000],
};
