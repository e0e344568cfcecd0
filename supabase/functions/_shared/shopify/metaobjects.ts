import { z } from "zod";
import { ApiError } from "../api/api-error.ts";
import {
  type Metaobject,
  type MetaobjectChange,
  type MetaobjectHandle,
  metaobject,
  type UserError,
  userError,
} from "../api/content.ts";
import type { ShopifyClient } from "./admin-api.ts";
import { QUERIES } from "./queries.ts";

export const capabilities = z.object({ publishable: z.object({ status: metaobject.shape.status }).nullable() });

/** An entry as Shopify gives it. `withStatus` turns it into ours. */
export const entry = metaobject.omit({ status: true }).extend({ capabilities });

const identity = metaobject.pick({ id: true, type: true, handle: true });
const userErrors = z.array(userError);
const fullEntry = entry.transform(withStatus);
const getData = z.object({ metaobjectByHandle: fullEntry.nullable() });
const idData = z.object({ metaobjectByHandle: identity.nullable() });
const upsertData = z.object({ metaobjectUpsert: z.object({ metaobject: fullEntry.nullish(), userErrors }) });
const deleteData = z.object({ metaobjectDelete: z.object({ userErrors }) });

export type MetaobjectIdentity = z.infer<typeof identity>;

export function withStatus<Entry extends { capabilities: z.infer<typeof capabilities> }>({
  capabilities,
  ...rest
}: Entry): Omit<Entry, "capabilities"> & Pick<Metaobject, "status"> {
  return { ...rest, status: capabilities.publishable?.status ?? null };
}

export async function getMetaobject(shopify: ShopifyClient, handle: MetaobjectHandle): Promise<Metaobject | null> {
  return (await shopify({ document: QUERIES.metaobjectGet, variables: { handle }, data: getData })).metaobjectByHandle;
}

export async function upsertMetaobject(
  shopify: ShopifyClient,
  { handle, fields, status }: MetaobjectChange,
): Promise<Metaobject> {
  const input = {
    fields: fields?.map(({ key, value }) => ({ key, value: value ?? "" })),
    capabilities: status ? { publishable: { status } } : undefined,
  };
  const variables = { handle, metaobject: input };
  const { metaobjectUpsert } = await shopify({ document: QUERIES.metaobjectUpsert, variables, data: upsertData });
  const { metaobject: saved, userErrors } = metaobjectUpsert;
  refuseIfAny(userErrors);
  if (!saved) throw new ApiError("SHOPIFY_UNAVAILABLE", { cause: "Shopify gave neither a metaobject nor errors" });
  return saved;
}

/** Resolves to what was deleted, or to null if there was no such entry. */
export async function deleteMetaobject(
  shopify: ShopifyClient,
  handle: MetaobjectHandle,
): Promise<MetaobjectIdentity | null> {
  const found = (await shopify({ document: QUERIES.metaobjectId, variables: { handle }, data: idData }))
    .metaobjectByHandle;
  if (!found) return null;
  const { metaobjectDelete } = await shopify({
    document: QUERIES.metaobjectDelete,
    variables: { id: found.id },
    data: deleteData,
  });
  // That is the answer to our own repeat, after the first answer was lost.
  refuseIfAny(metaobjectDelete.userErrors.filter(({ code }) => code !== "RECORD_NOT_FOUND"));
  return found;
}

function refuseIfAny(userErrors: UserError[]): void {
  if (userErrors.length === 0) return;
  const message = `Shopify refused the change: ${userErrors.map((error) => error.message).join("; ")}`;
  throw new ApiError("SHOPIFY_USER_ERRORS", { message, details: { userErrors }, fields: { userErrors } });
}
