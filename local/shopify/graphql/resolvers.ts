import { GraphQLError, type GraphQLResolveInfo } from "graphql";
import type { MetaobjectEntry, Shop } from "../state/model.ts";
import type { ShopRegistry } from "../state/shop-registry.ts";
import { type Handle, readMetaobject, upsertMetaobject } from "./metaobjects.ts";

const MAX_PAGE_SIZE = 250;

export interface Caller {
  registry: ShopRegistry;
  shop: Shop;
  /** Implied scopes included. */
  scopes: string[];
}

type Resolver<Args> = (args: Args, caller: Caller, info: GraphQLResolveInfo) => object | null;

function needing<Args>(scope: string, resolve: Resolver<Args>): Resolver<Args> {
  return (args, caller, info) => {
    if (caller.scopes.includes(scope)) return resolve(args, caller, info);
    const requiredAccess = `\`${scope}\` access scope.`;
    throw new GraphQLError(`Access denied for ${info.fieldName} field. Required access: ${requiredAccess}`, {
      extensions: { code: "ACCESS_DENIED", requiredAccess },
    });
  };
}

export const rootResolvers: Record<string, Resolver<never>> = {
  shop: (_args, { shop }) => ({
    id: `gid://shopify/Shop/${shop.id}`,
    name: shop.name,
    myshopifyDomain: shop.domain,
    email: shop.email,
    primaryDomain: { host: shop.primaryDomain },
  }),

  currentAppInstallation: (_args, { scopes }) => ({ accessScopes: scopes.map((handle) => ({ handle })) }),

  metaobjectByHandle: needing<{ handle: Handle }>("read_metaobjects", ({ handle }, { shop }) =>
    readMetaobject(shop, handle),
  ),

  metaobjectUpsert: needing<{ handle: Handle; metaobject?: { fields?: MetaobjectEntry["values"] | null } | null }>(
    "write_metaobjects",
    ({ handle, metaobject }, { registry, shop }) => upsertMetaobject(registry, shop, handle, metaobject?.fields ?? []),
  ),

  metaobjectDefinitions: needing("read_metaobject_definitions", listDefinitions),
};

function listDefinitions({ first, after }: { first?: number | null; after?: string | null }, { shop }: Caller): object {
  if (typeof first !== "number") throw new GraphQLError("you must provide one of first or last");
  if (first < 0 || first > MAX_PAGE_SIZE) throw new GraphQLError(`first must be between 0 and ${MAX_PAGE_SIZE}`);

  const all = shop.definitions.map(({ type, name, fields }, index) => ({
    cursor: Buffer.from(type).toString("base64"),
    node: {
      id: `gid://shopify/MetaobjectDefinition/${shop.id}${index}`,
      type,
      name: name ?? type,
      fieldDefinitions: fields.map(({ key, type, required = false }) => ({
        key,
        name: key,
        required,
        type: { name: type },
      })),
    },
  }));
  const start = all.findIndex(({ cursor }) => cursor === after) + 1;
  if (after && start === 0) throw new GraphQLError("Invalid cursor for current pagination sort.");
  const edges = all.slice(start, start + first);
  return {
    edges,
    nodes: edges.map(({ node }) => node),
    pageInfo: { hasNextPage: start + first < all.length, endCursor: edges.at(-1)?.cursor },
  };
}
