import { buildSchema, execute, type GraphQLSchema } from "graphql";
import { readMetaobject } from "../metaobjects/read.ts";
import type { Viewer } from "../metaobjects/viewer.ts";
import type { Handle, Shop } from "../state/model.ts";
import type { ApiCall } from "../traffic/api-route.ts";
import type { World } from "../world.ts";
import { refuse, requestReader } from "./request.ts";

/** The part of the Storefront API that the simulator serves. A test holds it against Shopify's real schema. */
export const storefrontSchema: GraphQLSchema = buildSchema(`
  schema { query: QueryRoot }
  scalar DateTime

  type QueryRoot { metaobject(handle: MetaobjectHandleInput): Metaobject }
  type Metaobject {
    id: ID!, type: String!, handle: String!, updatedAt: DateTime!
    fields: [MetaobjectField!]!, field(key: String!): MetaobjectField
  }
  type MetaobjectField { key: String!, type: String!, value: String }
  input MetaobjectHandleInput { type: String!, handle: String! }
`);

const readRequest = requestReader(storefrontSchema);

function metaobject({ handle }: { handle?: Handle | null }, viewer: Viewer): object | null {
  const found = handle && readMetaobject(viewer, handle);
  if (!found || found.capabilities.publishable?.status === "DRAFT") return null;
  // A storefront must not count on empty fields being there, nor on the definition's order.
  const fields = found.fields.filter(({ value }) => value !== null).sort((a, b) => a.key.localeCompare(b.key, "en"));
  return { ...found, fields, field: ({ key }: { key: string }) => fields.find((field) => field.key === key) };
}

export function storefrontCall(world: World, shop: Shop, request: Request, body: string): ApiCall {
  const { name, runnable } = readRequest(request, body);
  return {
    operation: name,
    async run(): Promise<Response> {
      if (request.headers.get("x-shopify-storefront-access-token") !== shop.storefrontToken) {
        return refuse(401, [{ message: "", extensions: { code: "UNAUTHORIZED" } }]);
      }
      if (runnable instanceof Response) return runnable;
      const viewer: Viewer = { world, shop, role: "storefront" };
      return Response.json(await execute({ ...runnable, rootValue: { metaobject }, contextValue: viewer }));
    },
  };
}
