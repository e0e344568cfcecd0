import { buildSchema, type GraphQLSchema } from "graphql";

/** The part of the Admin API that the simulator serves. A test holds it against Shopify's real schema. */
export const adminSchema: GraphQLSchema = buildSchema(`
  schema { query: QueryRoot, mutation: Mutation }
  scalar DateTime

  type QueryRoot {
    shop: Shop!
    currentAppInstallation: AppInstallation!
    metaobjectByHandle(handle: MetaobjectHandleInput!): Metaobject
  }
  type Mutation {
    metaobjectUpsert(handle: MetaobjectHandleInput!, metaobject: MetaobjectUpsertInput): MetaobjectUpsertPayload
  }

  type Shop { id: ID!, name: String!, myshopifyDomain: String!, email: String!, primaryDomain: Domain! }
  type Domain { host: String! }
  type AppInstallation { accessScopes: [AccessScope!]! }
  type AccessScope { handle: String! }

  type Metaobject { id: ID!, type: String!, handle: String!, updatedAt: DateTime!, fields: [MetaobjectField!]! }
  type MetaobjectField { key: String!, type: String!, value: String }
  input MetaobjectHandleInput { type: String!, handle: String! }
  input MetaobjectUpsertInput { fields: [MetaobjectFieldInput!] }
  input MetaobjectFieldInput { key: String!, value: String! }
  type MetaobjectUpsertPayload { metaobject: Metaobject, userErrors: [MetaobjectUserError!]! }
  type MetaobjectUserError {
    field: [String!], message: String!, code: MetaobjectUserErrorCode, elementKey: String, elementIndex: Int
  }
  enum MetaobjectUserErrorCode {
    DUPLICATE_FIELD_INPUT INPUT_LIMIT_EXCEEDED INVALID_VALUE OBJECT_FIELD_REQUIRED TOO_LONG
    UNDEFINED_OBJECT_FIELD UNDEFINED_OBJECT_TYPE
  }
`);
