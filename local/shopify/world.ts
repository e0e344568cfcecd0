import type { Throttle } from "./graphql/throttle.ts";
import type { SearchIndex } from "./metaobjects/search-index.ts";
import type { AppRegistration } from "./state/model.ts";
import type { ShopRegistry } from "./state/shop-registry.ts";
import type { FaultBoard } from "./traffic/faults.ts";
import type { RequestLog } from "./traffic/request-log.ts";

/** Everything that one running simulator holds. */
export interface World {
  app: AppRegistration;
  registry: ShopRegistry;
  index: SearchIndex;
  faults: FaultBoard;
  log: RequestLog;
  throttle: Throttle;
  /** Aborted when the simulator closes. */
  closing: AbortSignal;
}
