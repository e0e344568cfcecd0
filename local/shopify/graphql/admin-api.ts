import { type DocumentNode, execute, GraphQLError, getOperationAST, Kind, parse, validate } from "graphql";
import { z } from "zod";
import { isLive, withImpliedScopes } from "../oauth/installation.ts";
import type { Shop } from "../state/model.ts";
import type { ApiCall } from "../traffic/api-route.ts";
import type { World } from "../world.ts";
import { queryCost } from "./query-cost.ts";
import { type Caller, rootResolvers } from "./resolvers.ts";
import { adminSchema } from "./schema.ts";
import { throttledAnswer } from "./throttle.ts";

const MAX_QUERY_COST = 1000;
const MAX_CACHED_DOCUMENTS = 200;
const INVALID_TOKEN = "[API] Invalid API key or access token (unrecognized login or wrong password)";
const NON_EXPIRING_TOKEN =
  "[API] Non-expiring access tokens are no longer accepted for the Admin API. Start using expiring offline tokens.";

const graphqlRequest = z.object({
  query: z.string(),
  variables: z.record(z.string(), z.unknown()).nullish(),
  operationName: z.string().nullish(),
});

interface Compiled {
  document?: DocumentNode;
  errors: readonly GraphQLError[];
}
const documents = new Map<string, Compiled>();

export function graphqlCall(world: World, shop: Shop, request: Request, body: string): ApiCall {
  const params = readParams(request.headers.get("content-type") ?? "", body);
  const { document, errors }: Compiled = params ? compile(params.query) : { errors: [] };
  const operation = document && getOperationAST(document, params?.operationName);
  const rootField = operation?.selectionSet.selections.find((selection) => selection.kind === Kind.FIELD);

  return {
    operation: rootField?.name.value ?? "invalid",
    async run(): Promise<Response> {
      const token = world.registry.findToken(shop, request.headers.get("x-shopify-access-token") ?? undefined);
      if (!token || token.kind === "refresh" || !isLive(token)) return refuse(401, INVALID_TOKEN);
      if (token.kind === "non-expiring" && shop.settings.refuseNonExpiringTokens)
        return refuse(403, NON_EXPIRING_TOKEN);
      if (!params) return refuse(400, { query: "Required parameter missing or invalid" });
      if (!document) return refuse(200, errors);
      if (!operation) return refuse(200, [{ message: "An operation name is required" }]);

      const cost = queryCost(document, operation);
      if (cost > MAX_QUERY_COST) {
        const message = `Query cost is ${cost}, which exceeds the single query max cost limit (${MAX_QUERY_COST}).`;
        return refuse(200, [{ message, extensions: { code: "MAX_COST_EXCEEDED", cost, maxCost: MAX_QUERY_COST } }]);
      }
      const { allowed, status: throttleStatus } = world.throttle.spend(shop, cost);
      if (!allowed) return throttledAnswer(cost, throttleStatus);

      const scopes = withImpliedScopes(token.scopes ?? shop.grantedScopes ?? []);
      const result = await execute({
        schema: adminSchema,
        document,
        rootValue: rootResolvers,
        contextValue: { registry: world.registry, shop, scopes } satisfies Caller,
        variableValues: params.variables,
        operationName: params.operationName,
      });
      return Response.json({
        ...result,
        extensions: { cost: { requestedQueryCost: cost, actualQueryCost: cost, throttleStatus } },
      });
    },
  };
}

function readParams(contentType: string, body: string): z.infer<typeof graphqlRequest> | undefined {
  if (contentType.startsWith("application/graphql")) return { query: body };
  if (!contentType.startsWith("application/json")) return undefined;
  try {
    return graphqlRequest.parse(JSON.parse(body));
  } catch {
    return undefined;
  }
}

function compile(query: string): Compiled {
  let compiled = documents.get(query);
  if (compiled) return compiled;
  try {
    const document = parse(query);
    const errors = validate(adminSchema, document);
    compiled = errors.length > 0 ? { errors } : { document, errors };
  } catch (error) {
    if (!(error instanceof GraphQLError)) throw error;
    compiled = { errors: [error] };
  }
  if (documents.size >= MAX_CACHED_DOCUMENTS) documents.clear();
  documents.set(query, compiled);
  return compiled;
}

function refuse(status: number, errors: unknown): Response {
  return Response.json({ errors }, { status });
}
