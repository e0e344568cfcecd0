import { buildSchema, type GraphQLSchema } from "graphql";

/** The part of the Admin API that the simulator serves. A test holds it against Shopify's real schema. */
export const adminSchema: GraphQLSchema = buildSchema(`
  schema { query: QueryRoot, mutation: Mutation }
  scalar DateTime

  type QueryRoot {
    shop: Shop!
    currentAppInstallation: AppInstallation!
    metaobjectByHandle(handle: MetaobjectHandleInput!): Metaobject
    metaobjects(
      type: String!, first: Int, after: String, query: String, sortKey: String, reverse: Boolean = false
    ): MetaobjectConnection!
    metaobjectDefinitions(first: Int, after: String): MetaobjectDefinitionConnection!
    metaobjectDefinitionByType(type: String!): MetaobjectDefinition
  }
  type Mutation {
    metaobjectUpsert(handle: MetaobjectHandleInput!, metaobject: MetaobjectUpsertInput): MetaobjectUpsertPayload
    metaobjectDelete(id: ID!): MetaobjectDeletePayload
  }

  type Shop { id: ID!, name: String!, myshopifyDomain: String!, email: String!, primaryDomain: Domain! }
  type Domain { host: String! }
  type AppInstallation { accessScopes: [AccessScope!]! }
  type AccessScope { handle: String! }
  type PageInfo { hasNextPage: Boolean!, endCursor: String }

  type MetaobjectDefinitionConnection { nodes: [MetaobjectDefinition!]!, pageInfo: PageInfo! }
  type MetaobjectDefinition {
    type: String!, name: String!, displayNameKey: String, metaobjectsCount: Int!
    capabilities: MetaobjectCapabilities!, fieldDefinitions: [MetaobjectFieldDefinition!]!
  }
  type MetaobjectCapabilities { publishable: MetaobjectCapabilitiesPublishable! }
  type MetaobjectCapabilitiesPublishable { enabled: Boolean! }
  type MetaobjectFieldDefinition {
    key: String!, name: String!, required: Boolean!
    type: MetafieldDefinitionType!, validations: [MetafieldDefinitionValidation!]!
  }
  type MetafieldDefinitionType { name: String! }
  type MetafieldDefinitionValidation { name: String!, value: String }

  type MetaobjectConnection { nodes: [Metaobject!]!, pageInfo: PageInfo! }
  type Metaobject {
    id: ID!, type: String!, handle: String!, displayName: String!, updatedAt: DateTime!
    capabilities: MetaobjectCapabilityData!, fields: [MetaobjectField!]!
  }
  type MetaobjectCapabilityData { publishable: MetaobjectCapabilityDataPublishable }
  type MetaobjectCapabilityDataPublishable { status: MetaobjectStatus! }
  enum MetaobjectStatus { ACTIVE DRAFT }
  type MetaobjectField { key: String!, type: String!, value: String }

  input MetaobjectHandleInput { type: String!, handle: String! }
  input MetaobjectUpsertInput { fields: [MetaobjectFieldInput!], capabilities: MetaobjectCapabilityDataInput }
  input MetaobjectCapabilityDataInput { publishable: MetaobjectCapabilityDataPublishableInput }
  input MetaobjectCapabilityDataPublishableInput { status: MetaobjectStatus! }
  input MetaobjectFieldInput { key: String!, value: String! }
  type MetaobjectUpsertPayload { metaobject: Metaobject, userErrors: [MetaobjectUserError!]! }
  type MetaobjectDeletePayload { deletedId: ID, userErrors: [MetaobjectUserError!]! }
  type MetaobjectUserError {
    field: [String!], message: String!, code: MetaobjectUserErrorCode, elementKey: String, elementIndex: Int
  }
  enum MetaobjectUserErrorCode {
    CAPABILITY_NOT_ENABLED DUPLICATE_FIELD_INPUT INPUT_LIMIT_EXCEEDED INVALID INVALID_VALUE OBJECT_FIELD_REQUIRED
    RECORD_NOT_FOUND TOO_LONG UNDEFINED_OBJECT_FIELD UNDEFINED_OBJECT_TYPE
  }
`);
