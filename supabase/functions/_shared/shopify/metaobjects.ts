import * as z from "zod";
import { ApiError, hasReason } from "../api/api-error.ts";
import {
  type Metaobject,
  type MetaobjectChange,
  type MetaobjectHandle,
  metaobject,
  type UserError,
  userError,
} from "../api/content/entries.ts";
import { sha256Hex } from "../platform/crypto/digest.ts";
import type { ShopifyClient } from "./admin-api.ts";
import { QUERIES } from "./queries.ts";

export const capabilities = z.object({ publishable: z.object({ status: metaobject.shape.status }).nullable() });

/** An entry as Shopify gives it. */
const entry = metaobject.omit({ status: true, revision: true }).extend({ capabilities });
const fullEntry = entry.transform(withStatus).transform(withRevision);
export const listedEntry = z.union([fullEntry, entry.omit({ fields: true }).transform(withStatus)]);

const userErrors = z.array(userError);
const getData = z.object({ metaobjectByHandle: fullEntry.nullable() });
const upsertData = z.object({ metaobjectUpsert: z.object({ metaobject: fullEntry.nullish(), userErrors }) });
const deleteData = z.object({ metaobjectDelete: z.object({ userErrors }) });

export function withStatus<Entry extends { capabilities: z.infer<typeof capabilities> }>({
  capabilities,
  ...rest
}: Entry): Omit<Entry, "capabilities"> & Pick<Metaobject, "status"> {
  return { ...rest, status: capabilities.publishable?.status ?? null };
}

/** Empty fields and the fields' order do not count, so that a change to the definition is no change to an entry. */
function withRevision(entry: Omit<Metaobject, "revision">): Metaobject {
  const values = entry.fields.flatMap(({ key, value }) => (value ? JSON.stringify([key, value]) : [])).sort();
  return { ...entry, revision: sha256Hex([entry.status, ...values].join()) };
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

export async function deleteMetaobject(shopify: ShopifyClient, id: string): Promise<void> {
  const { metaobjectDelete } = await shopify({
    document: QUERIES.metaobjectDelete,
    variables: { id },
    data: deleteData,
  });
  // That is the answer to our own repeat, after the first answer was lost.
  refuseIfAny(metaobjectDelete.userErrors.filter(({ code }) => code !== "RECORD_NOT_FOUND"));
}

/** The fields that a failed save was refused for. */
export function refusedKeys(error: unknown): string[] {
  if (!hasReason(error, "SHOPIFY_USER_ERRORS")) return [];
  return userErrors.parse(error.options.details?.userErrors).flatMap(({ elementKey }) => elementKey ?? []);
}

function refuseIfAny(userErrors: UserError[]): void {
  if (userErrors.length === 0) return;
  const message = `Shopify refused the change: ${userErrors.map((error) => error.message).join("; ")}`;
  throw new ApiError("SHOPIFY_USER_ERRORS", { message, details: { userErrors }, fields: { userErrors } });
}
