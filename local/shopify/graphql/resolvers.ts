import { GraphQLError, type GraphQLResolveInfo } from "graphql";
import type { MetaobjectEntry, Shop } from "../state/model.ts";
import type { ShopRegistry } from "../state/shop-registry.ts";
import { type Handle, readMetaobject, upsertMetaobject } from "./metaobjects.ts";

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
};
