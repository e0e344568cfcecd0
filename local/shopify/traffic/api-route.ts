import { setTimeout as sleep } from "node:timers/promises";
import type { HttpBindings } from "@hono/node-server";
import type { Handler } from "hono";
import type { Shop } from "../state/model.ts";
import type { World } from "../world.ts";
import { applyFault } from "./apply-fault.ts";
import type { LoggedRequest } from "./request-log.ts";

/** A request that has been read, and has had no effect yet. */
export interface ApiCall {
  operation: string;
  run(): Promise<Response>;
}

const UNAVAILABLE = {
  frozen: { status: 402, errors: "Unavailable Shop" },
  fraudulent: { status: 403, errors: "Forbidden" },
  closed: { status: 404, errors: "Not Found" },
  locked: { status: 423, errors: "This shop is unavailable" },
};

/** What the token endpoint and the two APIs share: shop lookup and status, latency, faults and the log. */
export function apiRoute(
  world: World,
  endpoint: LoggedRequest["endpoint"],
  read: (world: World, shop: Shop, request: Request, body: string) => ApiCall,
): Handler<{ Bindings: HttpBindings }> {
  return async (c) => {
    const shop = world.registry.find(c.req.param("shop") ?? "");
    if (!shop) return c.notFound();

    const call = read(world, shop, c.req.raw, await c.req.text());
    const armed = world.faults.take(shop, endpoint, call.operation);
    const logged: LoggedRequest = {
      endpoint,
      operation: call.operation,
      status: null,
      fault: armed?.fault.kind,
      at: new Date().toISOString(),
    };
    world.log.record(shop, logged);

    const { latencyMs } = shop.settings;
    if (latencyMs > 0) await sleep(latencyMs, undefined, { ref: false });

    const run = async (): Promise<Response> => {
      if (shop.settings.status === "open") return call.run();
      const { status, errors } = UNAVAILABLE[shop.settings.status];
      return Response.json({ errors }, { status });
    };
    const { socket } = c.env.incoming;
    const answer = await (armed ? applyFault(armed, { url: c.req.url, socket, run }) : run());
    if (!answer) socket.destroy();
    logged.status = answer?.status ?? null;
    return answer ?? c.body(null);
  };
}
