import type { Shop } from "../state/model.ts";

const KEPT_PER_SHOP = 200;
const MAX_COUNTERS_PER_SHOP = 100;

export interface LoggedRequest {
  endpoint: "token" | "graphql" | "storefront";
  /** `code`, `exchange`, `online-exchange`, `refresh` or `migration`; for GraphQL, the first root field. */
  operation: string;
  /** Null until an answer is sent, and for good if none is. */
  status: number | null;
  /** The kind of fault that the request met. */
  fault?: string;
  at: string;
}

export interface ShopTraffic {
  /** The latest requests, oldest first. */
  requests: LoggedRequest[];
  /** Every request that arrived, counted under its endpoint and under its operation. */
  counts: Record<string, number>;
}

export class RequestLog {
  readonly #shops = new Map<Shop, { requests: LoggedRequest[]; counts: Map<string, number> }>();

  record(shop: Shop, request: LoggedRequest): void {
    const traffic = this.#shops.get(shop) ?? { requests: [], counts: new Map<string, number>() };
    this.#shops.set(shop, traffic);
    if (traffic.requests.push(request) > KEPT_PER_SHOP) traffic.requests.shift();
    for (const name of new Set([request.endpoint, request.operation])) {
      const count = traffic.counts.get(name) ?? 0;
      if (count > 0 || traffic.counts.size < MAX_COUNTERS_PER_SHOP) traffic.counts.set(name, count + 1);
    }
  }

  read(shop: Shop): ShopTraffic {
    const traffic = this.#shops.get(shop);
    return { requests: traffic?.requests ?? [], counts: Object.fromEntries(traffic?.counts ?? []) };
  }

  clear(shop: Shop): void {
    this.#shops.delete(shop);
  }
}
