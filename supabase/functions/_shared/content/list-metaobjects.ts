import * as z from "zod";
import { hasReason } from "../api/api-error.ts";
import type { metaobjectList } from "../api/content/entries.ts";
import type { ShopifyClient } from "../shopify/admin-api.ts";
import { badCursor, pageOf } from "../shopify/connection.ts";
import { listedEntry } from "../shopify/metaobjects.ts";
import { QUERIES } from "../shopify/queries.ts";
import { searchFor } from "../shopify/search.ts";

/** A hundred entries can come to 500 MB, and a function has 256. */
const MAX_PAGE_BYTES = 4 * 1024 * 1024;
const SHRINK_BY = 4;
/** `<how many entries to ask for, if fewer than the limit>.<Shopify's cursor>` */
const CURSOR = /^([1-9]\d?)?\.(.+)$/;

const listData = z.object({ metaobjects: pageOf(listedEntry) });
const countData = z.object({ metaobjectDefinitionByType: z.object({ metaobjectsCount: z.int() }).nullable() });

type Request = z.output<typeof metaobjectList.body>;
type Answer = z.output<typeof metaobjectList.answer>;

export async function listMetaobjects(shopify: ShopifyClient, request: Request): Promise<Answer> {
  const [page, count] = await Promise.all([
    readPage(shopify, request),
    request.with_count ? countEntries(shopify, request.type) : undefined,
  ]);
  return { ...page, count };
}

async function countEntries(shopify: ShopifyClient, type: string): Promise<number | null> {
  try {
    const found = await shopify({ document: QUERIES.metaobjectCount, variables: { type }, data: countData });
    return found.metaobjectDefinitionByType?.metaobjectsCount ?? 0;
  } catch (error) {
    if (hasReason(error, "SHOPIFY_SCOPES_MISSING")) return null;
    throw error;
  }
}

/** If the page proves too large, fewer entries are asked for, and the next page starts from that number. */
async function readPage(
  shopify: ShopifyClient,
  { type, query, sort, reverse, limit, after, with_fields }: Request,
): Promise<Answer> {
  const [isCursor, fitting = limit, cursor] = CURSOR.exec(after ?? "") ?? [];
  if (after && !isCursor) throw badCursor();
  const wanted = {
    type,
    after: cursor,
    query: searchFor(query ?? ""),
    sortKey: sort ?? "id",
    reverse: reverse === true,
    withFields: with_fields === true,
  };

  for (let first = Math.min(limit, Number(fitting)); ; first = Math.ceil(first / SHRINK_BY)) {
    try {
      const { metaobjects } = await shopify({
        document: QUERIES.metaobjectList,
        variables: { ...wanted, first },
        data: listData,
        // One entry is no more than a read by its handle would give.
        maxBytes: first > 1 ? MAX_PAGE_BYTES : undefined,
      });
      const { nodes, next } = metaobjects;
      const mayGrow = first < limit && JSON.stringify(nodes).length * 2 * SHRINK_BY < MAX_PAGE_BYTES;
      const nextFirst = mayGrow ? first * SHRINK_BY : first;
      return { metaobjects: nodes, next_after: next && `${nextFirst < limit ? nextFirst : ""}.${next}` };
    } catch (error) {
      if (!hasReason(error, "PAYLOAD_TOO_LARGE")) throw error;
    }
  }
}
