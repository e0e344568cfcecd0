const STATUS = "capabilities { publishable { status } }";
const SUMMARY = `id type handle displayName updatedAt ${STATUS}`;
const FIELDS = "fields { key type value }";
const SHAPE = `type ${STATUS} fields { key type }`;
const PAGE_INFO = "pageInfo { hasNextPage endCursor }";
const USER_ERRORS = "userErrors { field message code elementKey }";

/** Every document that we send to the Admin API. CI validates each against Shopify's schema. */
export const QUERIES = {
  shopIdentity: `query ShopIdentity {
    shop { id name myshopifyDomain email primaryDomain { host } }
    currentAppInstallation { accessScopes { handle } }
  }`,

  metaobjectGet: `query MetaobjectGet($handle: MetaobjectHandleInput!) {
    metaobjectByHandle(handle: $handle) { ${SUMMARY} ${FIELDS} }
  }`,

  // `metaobject.fields` patches; the newer `values` argument would clear every key left out.
  metaobjectUpsert: `mutation MetaobjectUpsert($handle: MetaobjectHandleInput!, $metaobject: MetaobjectUpsertInput!) {
    metaobjectUpsert(handle: $handle, metaobject: $metaobject) {
      metaobject { ${SUMMARY} ${FIELDS} }
      ${USER_ERRORS}
    }
  }`,

  metaobjectDelete: `mutation MetaobjectDelete($id: ID!) {
    metaobjectDelete(id: $id) { ${USER_ERRORS} }
  }`,

  // 100 entries cost at most 402 points.
  metaobjectList: `query MetaobjectList(
    $type: String!, $first: Int!, $after: String, $query: String, $sortKey: String!, $reverse: Boolean!, $withFields: Boolean!
  ) {
    metaobjects(type: $type, first: $first, after: $after, query: $query, sortKey: $sortKey, reverse: $reverse) {
      nodes { ${SUMMARY} fields @include(if: $withFields) { key type value } }
      ${PAGE_INFO}
    }
  }`,

  // Apart from the list, since it takes a scope that a shop may not have granted.
  metaobjectCount: `query MetaobjectCount($type: String!) {
    metaobjectDefinitionByType(type: $type) { metaobjectsCount }
  }`,

  // The list lags behind a save, and the entry with that handle may have been deleted, so both are asked.
  metaobjectShape: `query MetaobjectShape($type: String!, $handle: String!) {
    metaobjectByHandle(handle: { type: $type, handle: $handle }) { ${SHAPE} }
    metaobjects(type: $type, first: 1) { nodes { ${SHAPE} } }
  }`,

  definitionList: `query DefinitionList($after: String) {
    metaobjectDefinitions(first: 50, after: $after) {
      nodes {
        type name capabilities { publishable { enabled } }
        fieldDefinitions { key name required type { name } validations { name value } }
      }
      ${PAGE_INFO}
    }
  }`,
} as const;
