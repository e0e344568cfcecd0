import type { Shop } from "../state/model.ts";

export interface ThrottleStatus {
  maximumAvailable: number;
  currentlyAvailable: number;
  restoreRate: number;
}

/** Each shop's leaky bucket of cost points. */
export class Throttle {
  readonly #buckets = new Map<Shop, { points: number; at: number }>();

  /** Takes `cost` points if the bucket holds that many. A negative cost is a refund. */
  spend(shop: Shop, cost: number): { allowed: boolean; status: ThrottleStatus } {
    const { bucketSize, restoreRate } = shop.settings;
    const now = Date.now();
    const last = this.#buckets.get(shop) ?? { points: bucketSize, at: now };
    const available = Math.min(bucketSize, last.points + ((now - last.at) / 1000) * restoreRate);
    const allowed = available >= cost;
    const points = allowed ? Math.min(bucketSize, available - cost) : available;
    this.#buckets.set(shop, { points, at: now });
    return { allowed, status: { maximumAvailable: bucketSize, currentlyAvailable: Math.floor(points), restoreRate } };
  }
}

export function throttledAnswer(requestedQueryCost: number, throttleStatus: ThrottleStatus): Response {
  return Response.json({
    errors: [{ message: "Throttled", extensions: { code: "THROTTLED" } }],
    extensions: { cost: { requestedQueryCost, actualQueryCost: null, throttleStatus } },
  });
}
