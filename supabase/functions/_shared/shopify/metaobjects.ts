import { z } from "zod";
import { ApiError } from "../api/api-error.ts";
import { type Metaobject, type MetaobjectFields, type MetaobjectHandle, metaobject, userError } from "../api/editor.ts";
import type { ShopifyClient } from "./admin-api.ts";
import { QUERIES } from "./queries.ts";

const getData = z.object({ metaobjectByHandle: metaobject.nullable() });
const upsertData = z.object({
  metaobjectUpsert: z.object({ metaobject: metaobject.nullish(), userErrors: z.array(userError) }),
});

export async function getMetaobject(shopify: ShopifyClient, handle: MetaobjectHandle): Promise<Metaobject | null> {
  return (await shopify({ document: QUERIES.metaobjectGet, variables: { handle }, data: getData })).metaobjectByHandle;
}

export async function upsertMetaobject(
  shopify: ShopifyClient,
  handle: MetaobjectHandle,
  fields: MetaobjectFields,
): Promise<Metaobject> {
  const variables = { handle, metaobject: { fields } };
  const { metaobjectUpsert } = await shopify({ document: QUERIES.metaobjectUpsert, variables, data: upsertData });
  const { metaobject: saved, userErrors } = metaobjectUpsert;
  if (userErrors.length > 0) {
    const message = `Shopify refused the change: ${userErrors.map((error) => error.message).join("; ")}`;
    throw new ApiError("SHOPIFY_USER_ERRORS", { message, details: { userErrors }, fields: { userErrors } });
  }
  if (!saved) throw new ApiError("SHOPIFY_UNAVAILABLE", { cause: "Shopify gave neither a metaobject nor errors" });
  return saved;
}
