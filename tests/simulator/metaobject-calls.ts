import { graphql, origin, post } from "./own-simulator.ts";

const ENTRY = "id type handle displayName updatedAt capabilities { publishable { status } } fields { key type value }";
const ERRORS = "userErrors { field code elementKey }";

export const page = (handle) => ({ type: "$app:page", handle });

export async function save(shop, handle, fields = undefined, status = undefined) {
  const metaobject = {
    fields: fields && Object.entries(fields).map(([key, value]) => ({ key, value })),
    capabilities: status && { publishable: { status } },
  };
  const query = `mutation ($handle: MetaobjectHandleInput!, $metaobject: MetaobjectUpsertInput) {
    metaobjectUpsert(handle: $handle, metaobject: $metaobject) { metaobject { ${ENTRY} } ${ERRORS} }
  }`;
  return (await graphql(shop, query, { handle, metaobject })).body.data.metaobjectUpsert;
}

export async function read(shop, handle) {
  const query = `query ($handle: MetaobjectHandleInput!) { metaobjectByHandle(handle: $handle) { ${ENTRY} } }`;
  return (await graphql(shop, query, { handle })).body.data.metaobjectByHandle;
}

export async function remove(shop, id) {
  const query = `mutation ($id: ID!) { metaobjectDelete(id: $id) { deletedId ${ERRORS} } }`;
  return (await graphql(shop, query, { id })).body.data.metaobjectDelete;
}

/** The whole answer, with its errors and cost. */
export async function list(shop, variables = {}) {
  const query = `query ($type: String!, $first: Int, $after: String, $query: String, $sortKey: String, $reverse: Boolean) {
    metaobjects(type: $type, first: $first, after: $after, query: $query, sortKey: $sortKey, reverse: $reverse) {
      nodes { ${ENTRY} } pageInfo { hasNextPage endCursor }
    }
  }`;
  return (await graphql(shop, query, { type: "$app:page", first: 10, ...variables })).body;
}

export async function listed(shop, variables = {}, property = "handle") {
  return (await list(shop, variables)).data.metaobjects.nodes.map((node) => node[property]);
}

export async function definitions(shop, variables = {}) {
  const query = `query ($first: Int = 10, $after: String) {
    metaobjectDefinitions(first: $first, after: $after) {
      nodes {
        type name displayNameKey capabilities { publishable { enabled } }
        fieldDefinitions { key name required type { name } validations { name value } }
      }
      pageInfo { hasNextPage endCursor }
    }
  }`;
  return (await graphql(shop, query, variables)).body;
}

export function storefront(shop, handle, token = shop.storefrontToken) {
  const query = `query ($handle: MetaobjectHandleInput) {
    metaobject(handle: $handle) { id type handle updatedAt fields { key type value } field(key: "title") { value } }
  }`;
  return post(`${shop.origin ?? origin}/${shop.domain}/api/2026-10/graphql.json`, {
    headers: { "content-type": "application/json", "x-shopify-storefront-access-token": token },
    body: JSON.stringify({ query, variables: { handle } }),
  });
}
