import { GraphQLError, type GraphQLResolveInfo } from "graphql";
import { readMetaobject } from "../metaobjects/read.ts";
import type { Viewer } from "../metaobjects/viewer.ts";
import { deleteMetaobject, type UpsertInput, upsertMetaobject } from "../metaobjects/write.ts";
import type { Handle } from "../state/model.ts";
import { listDefinitions, listMetaobjects, readDefinition } from "./lists.ts";

export interface Caller extends Viewer {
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
    name: shop.displayName ?? shop.name,
    myshopifyDomain: shop.domain,
    email: shop.email,
    primaryDomain: { host: shop.primaryDomain },
  }),

  currentAppInstallation: (_args, { scopes }) => ({ accessScopes: scopes.map((handle) => ({ handle })) }),

  metaobjectByHandle: needing<{ handle: Handle }>("read_metaobjects", ({ handle }, caller) =>
    readMetaobject(caller, handle),
  ),

  metaobjects: needing("read_metaobjects", listMetaobjects),

  metaobjectDefinitions: needing("read_metaobject_definitions", listDefinitions),

  metaobjectDefinitionByType: needing("read_metaobject_definitions", readDefinition),

  metaobjectUpsert: needing<{ handle: Handle; metaobject?: UpsertInput | null }>(
    "write_metaobjects",
    ({ handle, metaobject }, caller) => upsertMetaobject(caller, handle, metaobject ?? {}),
  ),

  metaobjectDelete: needing<{ id: string }>("write_metaobjects", ({ id }, caller) => deleteMetaobject(caller, id)),
};
