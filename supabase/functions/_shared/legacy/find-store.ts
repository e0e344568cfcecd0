import * as z from "zod";
import { rpc } from "../platform/database/rpc.ts";
import { legacyRows } from "./legacy-shop.ts";

const found = z.object({ store_id: z.string().nullable(), legacy: legacyRows.nullable() });

/** The store that a Shopify shop is, and its legacy rows, as far as it has either. */
export function findStore(shopId: string, shopDomains: string[]): Promise<z.infer<typeof found>> {
  return rpc("find_store", { p_shop_id: shopId, p_shop_domains: shopDomains }, found);
}
