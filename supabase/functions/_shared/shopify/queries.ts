const METAOBJECT_FIELDS = "id type handle updatedAt fields { key value }";

/** Every document that we send to the Admin API. CI validates each against Shopify's schema. */
export const QUERIES = {
  shopIdentity: `query ShopIdentity {
    shop { id myshopifyDomain email primaryDomain { host } }
    currentAppInstallation { accessScopes { handle } }
  }`,

  metaobjectGet: `query MetaobjectGet($handle: MetaobjectHandleInput!) {
    metaobjectByHandle(handle: $handle) { ${METAOBJECT_FIELDS} }
  }`,

  // `metaobject.fields` patches; the newer `values` argument would clear every key left out.
  metaobjectUpsert: `mutation MetaobjectUpsert($handle: MetaobjectHandleInput!, $metaobject: MetaobjectUpsertInput!) {
    metaobjectUpsert(handle: $handle, metaobject: $metaobject) {
      metaobject { ${METAOBJECT_FIELDS} }
      userErrors { field message code }
    }
  }`,
} as const;
