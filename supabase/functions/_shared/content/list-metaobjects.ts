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

/** One page. If it proves too large, fewer entries are asked for, and the next page starts from that number. */
export async function listMetaobjects(
  shopify: ShopifyClient,
  { type, query, limit, after, with_fields }: z.output<typeof metaobjectList.body>,
): Promise<z.output<typeof metaobjectList.answer>> {
  const [isCursor, fitting = limit, cursor] = CURSOR.exec(after ?? "") ?? [];
  if (after && !isCursor) throw badCursor();
  const wanted = { type, after: cursor, query: searchFor(query ?? ""), withFields: with_fields === true };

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
