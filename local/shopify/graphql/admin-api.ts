import { execute } from "graphql";
import { isLive, withImpliedScopes } from "../oauth/installation.ts";
import type { Shop } from "../state/model.ts";
import type { ApiCall } from "../traffic/api-route.ts";
import type { World } from "../world.ts";
import { queryCost } from "./query-cost.ts";
import { refuse, requestReader } from "./request.ts";
import { type Caller, rootResolvers } from "./resolvers.ts";
import { adminSchema } from "./schema.ts";
import { throttledAnswer } from "./throttle.ts";

const MAX_QUERY_COST = 1000;
const INVALID_TOKEN = "[API] Invalid API key or access token (unrecognized login or wrong password)";
const NON_EXPIRING_TOKEN =
  "[API] Non-expiring access tokens are no longer accepted for the Admin API. Start using expiring offline tokens.";

const readRequest = requestReader(adminSchema);

export function graphqlCall(world: World, shop: Shop, request: Request, body: string): ApiCall {
  const { name, runnable } = readRequest(request, body);
  return {
    operation: name,
    async run(): Promise<Response> {
      const token = world.registry.findToken(shop, request.headers.get("x-shopify-access-token") ?? undefined);
      if (!token || token.kind === "refresh" || !isLive(token)) return refuse(401, INVALID_TOKEN);
      if (token.kind === "non-expiring") {
        if (shop.settings.invalidateNonExpiringTokens !== "no") return refuse(401, INVALID_TOKEN);
        if (shop.settings.refuseNonExpiringTokens) return refuse(403, NON_EXPIRING_TOKEN);
      }
      if (runnable instanceof Response) return runnable;

      const { document, operation, variableValues } = runnable;
      const cost = queryCost(document, operation, variableValues);
      if (cost > MAX_QUERY_COST) {
        const message = `Query cost is ${cost}, which exceeds the single query max cost limit (${MAX_QUERY_COST}).`;
        return refuse(200, [{ message, extensions: { code: "MAX_COST_EXCEEDED", cost, maxCost: MAX_QUERY_COST } }]);
      }
      const { allowed, status } = world.throttle.spend(shop, cost);
      if (!allowed) return throttledAnswer(cost, status);

      const caller: Caller = {
        world,
        shop,
        role: token.kind === "custom-app" ? "custom-app" : "app",
        scopes: withImpliedScopes(token.scopes ?? shop.grantedScopes ?? []),
      };
      const result = await execute({ ...runnable, rootValue: rootResolvers, contextValue: caller });
      const actualQueryCost = queryCost(document, operation, variableValues, result.data ?? null);
      const throttleStatus = world.throttle.spend(shop, actualQueryCost - cost).status;
      return Response.json({
        ...result,
        extensions: { cost: { requestedQueryCost: cost, actualQueryCost, throttleStatus } },
      });
    },
  };
}
