import * as z from "zod";
import { ApiError } from "../api/api-error.ts";
import { settings } from "../platform/settings/settings.ts";
import { badCursor } from "./connection.ts";
import { shopUrl } from "./shop-url.ts";
import { callShopify, type Limits, type ShopifyAnswer, throttled, unavailable } from "./transport.ts";

const LIMITS: Limits = { attemptMs: 6000, totalMs: 12_000 };
const NON_EXPIRING_REFUSAL = "[API] Non-expiring access tokens are no longer accepted";

export interface Operation<Data> extends Omit<Limits, "attemptMs" | "totalMs"> {
  /** A query, or a mutation that has the same effect when it is repeated. */
  document: string;
  variables?: Record<string, unknown>;
  data: z.ZodType<Data>;
}

/** Runs an operation for one store, with whichever token it has now. */
export type ShopifyClient = <Data>(operation: Operation<Data>) => Promise<Data>;

/** Why Shopify would not take a token. */
export type TokenRefusal = "rejected" | "must_migrate";
export type AdminResult<Data> = { data: Data; refusal?: undefined } | { refusal: TokenRefusal };

const graphqlError = z.object({
  message: z.string().optional(),
  extensions: z.object({ code: z.string().optional() }).optional(),
});
const graphqlAnswer = z.object({
  data: z.unknown().optional(),
  errors: z.union([z.string(), z.array(graphqlError)]).nullish(),
  extensions: z.unknown().optional(),
});
const costFigures = z.object({
  cost: z.object({
    requestedQueryCost: z.number(),
    throttleStatus: z.object({ currentlyAvailable: z.number(), restoreRate: z.number().positive() }),
  }),
});

export function queryAdmin<Data>(
  shop: string,
  accessToken: string,
  { document, variables, data, ...limits }: Operation<Data>,
): Promise<AdminResult<Data>> {
  const url = shopUrl(shop, `/admin/api/${settings.apiVersion}/graphql.json`);
  const headers = {
    "x-shopify-access-token": accessToken,
    "content-type": "application/json",
    accept: "application/json",
  };
  return callShopify(
    { ...LIMITS, ...limits },
    (init) => fetch(url, { method: "POST", headers, body: JSON.stringify({ query: document, variables }), ...init }),
    (answer) => readResult(answer, data),
  );
}

function readResult<Data>({ status, json }: ShopifyAnswer, schema: z.ZodType<Data>): AdminResult<Data> {
  const { data, errors, extensions } = graphqlAnswer.safeParse(json).data ?? {};
  if (status === 401) return { refusal: "rejected" };
  if (status === 403 && typeof errors === "string" && errors.startsWith(NON_EXPIRING_REFUSAL)) {
    return { refusal: "must_migrate" };
  }
  // A 403 that is not JSON comes from a gateway, and says nothing about scopes.
  if (status === 403 && json !== undefined) throw new ApiError("SHOPIFY_SCOPES_MISSING");
  if (status !== 200) throw new ApiError("SHOPIFY_UNAVAILABLE", { cause: `Shopify answered ${status}` });

  if (errors?.length) {
    const codes = Array.isArray(errors) ? errors.map((error) => error.extensions?.code) : [];
    if (codes.includes("THROTTLED")) throw throttled(secondsUntilAffordable(extensions));
    if (codes.includes("ACCESS_DENIED")) throw new ApiError("SHOPIFY_SCOPES_MISSING");
    if (codes.includes("SHOP_INACTIVE")) throw new ApiError("SHOPIFY_SHOP_UNAVAILABLE");
    // Shopify gives this one no code.
    if (Array.isArray(errors) && errors.some(({ message }) => message?.startsWith("Invalid cursor"))) throw badCursor();
    const cause = `Shopify answered with GraphQL errors: ${codes.join()}`;
    throw codes.includes("INTERNAL_SERVER_ERROR") ? unavailable(cause) : new ApiError("SHOPIFY_UNAVAILABLE", { cause });
  }
  const parsed = schema.safeParse(data);
  if (!parsed.success) throw unavailable("Shopify's answer was not the data asked for");
  return { data: parsed.data };
}

function secondsUntilAffordable(extensions: unknown): number {
  const cost = costFigures.safeParse(extensions).data?.cost;
  if (!cost) return 1;
  return (
    Math.max(0, cost.requestedQueryCost - cost.throttleStatus.currentlyAvailable) / cost.throttleStatus.restoreRate
  );
}
